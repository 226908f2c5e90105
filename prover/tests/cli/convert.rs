//! `convert`.

use crate::sandbox::{RANK_ONE, Sandbox, example};

#[test]
fn both_outputs_state_the_same_problem() {
    let sandbox = Sandbox::with("one.sdp", RANK_ONE);
    sandbox.sdpcert(&["prove", "one.sdp"]).ok();
    sandbox.sdpcert(&["convert", "one.sdp", "two.dat-s"]).ok();
    sandbox.sdpcert(&["convert", "two.dat-s", "three.sdp"]).ok();
    assert!(sandbox.read("two.dat-s").starts_with("3\n1\n2\n"));
    assert_eq!(
        sandbox.sdpcert(&["convert", "one.sdp", "-"]).ok().stdout,
        sandbox.read("three.sdp")
    );
    for file in ["two.dat-s", "three.sdp"] {
        sandbox.sdpcert(&["check", "one.cert", file]).ok();
    }
}

#[test]
fn what_is_lost_or_cannot_be_written_is_named() {
    let sandbox = Sandbox::with("free.sdp", "psd X 1\nfree t\nx11 + t = 1");
    sandbox.sdpcert(&["convert", "free.sdp", "free.dat-s"]).tells(0, "no free variables");
    sandbox.sdpcert(&["convert", &example("lmi.sdp"), "lmi.dat-s"]).tells(0, "--side lmi");
    sandbox.sdpcert(&["convert", "free.sdp", "free.cbf"]).tells(2, "only SDPA");
    sandbox.sdpcert(&["convert", "free.sdp", "free.sdp"]).tells(2, "input file");
}
