use crate::assert_refused;
use sdpcert_format::problem::Side;
use sdpcert_format::read::{problem, problem_and_side};

const MEANING: &str = "\
psd X1 2
nonnegative X2 2
maximise -X1[1,1]
X1[1,2] + 5/2*X2[2] = 1
3*X1[2,2] = -1/2
";

#[test]
fn spellings_give_one_problem() {
    let entries = "0 1 1 1 -1\n1 1 1 2 0.5\n1 2 2 2 2.5\n2 1 2 2 3";
    let headers = [
        "2\n2\n2 -2\n1 -0.5\n",
        "\"title\n*********\n** 1997 **\n* integer\n\n2 =mdim\n* between\n****\n2=nblocks\n2 -2= sizes\n{+1.0,-.5}\n",
        " 2 mDIM\n 2 nBLOCK 7\n(2, -2) = 2 blocks\n1, -5E-1 * c\n**********\n",
        "+2 = 1*2\n2.0* blocks\n2\n-2\n1\n-1/2 \"wrapped\n* Integer programming\n** note 1 **\n* 3\n\" INTEGER\n",
    ];
    for header in headers {
        let (read, side) = problem_and_side(format!("{header}{entries}").as_bytes()).unwrap();
        assert_eq!((read.to_string().as_str(), side), (MEANING, Side::Matrix), "{header}");
    }
    let bodies = [
        "2 1 2 2 3\n1 2 2 2 5/2\n1 1 2 1 .5\n0 1 1 1 -1\n",
        "0,1,1,1,  -1 * note\n\n1\t1\t1\t2\t5D-1\n1 1 2 1 0.50\n1 2 2 2 2.5\n2 1 1 1 -0\n2.0 1e0 2 2 3\n",
    ];
    for body in bodies {
        let read = problem(format!("{}{body}", headers[0]).as_bytes()).unwrap();
        assert_eq!(read.to_string(), MEANING, "{body}");
    }
}

#[test]
fn constraints_may_be_absent_or_empty() {
    let meaning = |text: &str| problem(text.as_bytes()).unwrap().to_string();
    assert_eq!(meaning("0\n1\n-2\n\n0 1 2 2 1"), "nonnegative X 2\nmaximise X[2]\n");
    assert_eq!(meaning("0\n1\n1\n{}"), "psd X 1\n");
    assert_eq!(meaning("2\n1\n1\n0 1"), "psd X 1\n0 = 0\n0 = 1\n");
}

#[test]
fn bad_headers_are_refused() {
    #[rustfmt::skip]
    assert_refused(problem, &[
        ("", "line 1: expected a declaration such as `psd X 3`, or the header of an SDPA file"),
        ("* only\n", "line 1: the file ends before the end of the number of constraints"),
        ("1\n2\n2\n", "line 3: the file ends before the end of the block sizes"),
        ("3\n1\n2\n1 2\n", "line 4: the file ends before the end of the right sides"),
        ("-1\n1\n1", "line 1: `-1` is not valid as the number of constraints"),
        ("1\n1.5\n1", "line 2: `1.5` is not valid as the number of blocks"),
        ("1e30\n1\n1", "line 1: `1e30` is too large for the number of constraints"),
        ("1000001\n1\n1", "line 1: the number of constraints exceeds the limit"),
        ("1\n1000001\n1", "line 2: the number of blocks exceeds the limit"),
        ("0\n2\n500000 -500001", "line 3: the total size of the blocks exceeds the limit"),
        ("1\n0\n\n1", "line 2: there are no blocks"),
        ("1\n2\n2 0\n1", "line 3: a block has size 0"),
        ("1\n2\n2 ?\n1", "line 3: `?` is not valid as a block size"),
        ("1\n1\n2 2\n1", "line 3: too many numbers for the block sizes: expected 1"),
        ("1\n1\n2\n1,5", "line 4: too many numbers for the right sides: expected 1 (a comma separates"),
        ("3\n1\n2\n1 1\n1 1 1 1 1", "line 5: too few numbers above for the right sides: 2 of 3"),
        ("2\n1\n2\n1 nan", "line 4: `nan` is not a number"),
        ("2\n1\n2\n1 *****\n1", "line 4: stars stand in place of a number"),
        ("2\n1\n2\n***** 1\n1 1", "line 4: stars stand in place of a number"),
        ("1\n1\n2\n*****\n1", "line 4: stars stand in place of a number"),
    ]);
}

#[test]
fn bad_entries_are_refused() {
    let after_header = |text: &[u8]| problem(&[b"1\n2\n2 -2\n1\n", text].concat());
    #[rustfmt::skip]
    assert_refused(after_header, &[
        ("2 1 1 1 1", "line 5: matrix 2 is out of range: the last is 1"),
        ("1 0 1 1 1", "line 5: block 0 is out of range 1 to 2"),
        ("1 3 1 1 1", "line 5: block 3 is out of range 1 to 2"),
        ("1 1 0 1 1", "line 5: entry (0, 1) is out of range for block 1, of size 2"),
        ("1 1 3 1 1", "line 5: entry (3, 1) is out of range for block 1, of size 2"),
        ("1 1 1 -1 1", "line 5: `-1` is not valid as a column"),
        ("1 2 1 2 1", "line 5: entry (1, 2) is off the diagonal of diagonal block 2"),
        ("1 1 1 1", "line 5: an entry has 5 fields (matrix, block, row, column, value), not 4 (is the file cut"),
        ("1 1 1 1 0,5", "line 5: an entry has 5 fields (matrix, block, row, column, value), not 6 (a comma"),
        ("1 1 1 1 inf", "line 5: `inf` is not a number"),
        ("1 1 1 1 1e9999", "line 5: a number's exponent exceeds the limit of 1000"),
        ("1 1 1 2 1\n0 1 1 1 1\n1 1 2 1 2", "line 7: this entry was given another value on line 5"),
        ("1 1 1 1 0\n1 1 1 1 1", "line 6: this entry was given another value on line 5"),
        ("1 1 1 1 1\n1 1 1 1 1/2", "line 6: this entry was given another value on line 5"),
        ("1 1 1 1 **********", "line 5: stars stand in place of a number"),
        ("1 1 1 1 1*10^-3", "line 5: SDPA has no products"),
        ("1 1 1 1 2.*sqrt(2)", "line 5: SDPA has no products"),
        ("*** 1 1 1 1.0", "line 5: stars stand in place of a number"),
        ("*INTEGER\n*1", "line 5: integer variables (*INTEGER) are not supported"),
        ("*INTEGER 1", "line 5: integer variables (*INTEGER) are not supported"),
        ("1 1 1 1 1\n* rank1 *\n*1", "line 6: rank constraints (*RANK1) are not supported"),
    ]);
}
