module
public import Sdpcert.Tactic.Main
