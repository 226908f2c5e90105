//! Turns a semidefinite program into an exact proof.
