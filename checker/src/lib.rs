//! Verifies certificates of semidefinite programs in exact arithmetic.
