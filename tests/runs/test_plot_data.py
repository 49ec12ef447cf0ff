"""Measured data, saved as spreadsheets and other programs save it, gives the right points or a message."""
import gzip

import numpy as np
import pytest
from matplotlib.figure import Figure
from steadfast import messages, stored
from steadfast.plotting import measured

UPPER, LOWER = [[0.1, -1.25], [0.5, -0.5]], [[0.1, 0.25], [0.5, 0]]


@pytest.fixture
def read(tmp_path):
    """Gives the points of each series by its name, and the notes."""
    axes = Figure().subplots()

    def points_and_notes(text, quantities=("x", "cp"), encoding="utf-8", length=1.0):
        path = tmp_path / "f.csv"
        path.write_bytes(text.encode(encoding))
        data, earlier = measured.Measurements([path], length), len(axes.lines)
        data.overlay(axes, stored.Run(tmp_path, {}), *quantities)
        data.require_all_drawn()
        series = {line.get_label(): np.round(line.get_xydata(), 9).tolist() for line in axes.lines[earlier:]}
        return series, " ".join(data.notes())

    return points_and_notes


@pytest.mark.parametrize("text", [
    "X/C;CP\r\n0,1;-1,25\r\n;\r\n0,5;-0,5",
    "x\t\tcp\n0.1\t\t-1.25\n0.50000\t-0.5\n",
    "x/c  cp\r0,1  \u22121,25\r.5  -5.0D-01  # repeated\r",
    "| x | C_p |\n|---|---|\n| 0.1 | -1.25 |\n| 0.5 | -0.5 |\n",
    '"x/c\n[-]","Cp [-]",\n"0,1","-1,25",\n"0,5","-0,5",\n',
    "x (m)  Cp (-)\n0.1 -1.25\n0.5 -0.5\n",
    "x,cp\nm,-\n0.1,-1.25\n0.5,-0.5\n",
    "x cp\n[m] [-]\n0.1 -1.25\n0.5 -0.5\n",
    "x cp\n0.1 m -1.25\n0.5m -0.5\n",
    "x in mm,cp\n0.1,-1.25\nnan,nan\n0.5,-0.5\n",
    "Mach 0.7 Re 6e6\nalpha 4\nx cp\n0.1 -1.25\n0.5 -0.5\n",
    "x/c (%),-Cp\n10,1.25\n50,0.5\n",
    "x (mm),x/c,Cp,Cp error\n20,0.1,-1.25,0.01\n100,0.5,-0.5,0.01\n",
    "x/c,y/c,x,y,cp\n0.1,0,20,0,-1.25\n0.5,0,100,0,-0.5\n",
    ",x,cp\n0,0.1,-1.25\n1,0.5,-0.5\n",
    '"x" "cp"\n"1" 0.1 -1.25\n"7" 0.5 -0.5\n',
    '"x"\t"cp"\n"P1"\t0.1\t-1.25\n"P2"\t0.5\t-0.5\n',
    "      x    cp\n0   0.1 -1.25\n10  0.5 -0.50\n",
    '"","x.c","Cp"\n"1",0.1,-1.25\n"2",0.5,-0.5\n',
    "########\n### 2 taps\nx,cp\n0.1,-1.25\n#### ####\n0.5,-0.5\n",
    "#,x,cp\n1,0.1,-1.25\n2,0.5,-0.5\n",
    "tap x cp\nP1 0.1 -1.25\nP2 0.5 -0.5\n",
    "// taps\nx cp\n0.1 \u20101.25 // the first\n% 0.3 is blocked\n0.5 -0.5\n",
    "Wing data\n# x cp\n# two taps\n0.1 -1.25\n# second run\n0.5 -0.5\n",
    "x,cp,remark\n0.1,-1.25,leaks a bit\n0.5,-0.5\n",
    "sep=;\nCp against x/c\nRun;12\nx;cp\n0.1;-1.25\n0.5;-0.5\n",
    "A wing\n Alfa = 4.0 Re = 3000000.0\n#    x      y      Cp\n  0.1  0.05  -1.25\n  0.5  0.06  -0.5\n",
    'TITLE = "taps"\nVARIABLES = "x/c"\n"Cp"\nZONE T="a"\n I=2, J=1, F=POINT\n 0.1, -1.25\n 0.5, -0.5\n',
])
def test_each_form_gives_the_same_points(read, text):
    assert read(text)[0] == {"f": UPPER}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le", "cp1252"])
def test_each_encoding_gives_the_same_points(read, encoding):
    assert read("AoA (\xb0);cl\n2,5\xb0;0,5\n", ("alpha", "cl"), encoding)[0] == {"f": [[2.5, 0.5]]}


@pytest.mark.parametrize("text, names", [
    ("x/c,Cp_upper,Cp_lower\n0.1,-1.25,0.25\n0.5,-0.5,0\n", ("upper", "lower")),
    ("x/c Cp upper Cp lower\n0.1 -1.25 0.25\n0.5 -0.5 0\n", ("upper", "lower")),
    ("x/c,Cp,\n,upper,lower\n0.1,-1.25,0.25\n0.5,-0.5,0\n", ("upper", "lower")),
    ("x_l,x_u,cp_u,cp_l\n0.1,0.5,-0.5,0.25\n0.5,0.1,-1.25,0\n", ("upper", "lower")),
    ("Upper,,Lower,\nx,cp,x,cp\n0.1,-1.25,0.1,0.25\n0.5,-0.5,0.5,0\n", ("upper", "lower")),
    ("XFLR5 v6.47\nAlpha = 4.0,  Re = 1000000,  Ma = 0.0\n\n x  Cpi  Cpv  Qi  Qv\n0.1 -1.25 0.25 1 1\n0.5 -0.5 0 1 1\n",
     ("inviscid", "viscous")),
    ("x/c,Cp_a0,Cp_a4\n0.1,-1.25,0.25\n0.5,-0.5,0\n", ("a0", "a4")),
    ("x,cp,cp\n0.1,-1.25,0.25\n0.5,-0.5,0\n", ("column 2", "column 3")),
    ("x,cp,side\n0.1,-1.25,top\n0.5,-0.5,TOP\n0.1,0.25,bottom\n0.5,0,bottom\n", ("side top", "side bottom")),
    ("x cp\nUpper side\n0.1 -1.25\n0.5 -0.5\nLower side\n0.1 0.25\n0.5 0\n", ("Upper side", "Lower side")),
    ("Run 1\nx cp\n0.1 -1.25\n0.5 -0.5\n\nRun 2\ncp;x\n0,25;0,1\n0;0,5\n", ("Run 1", "Run 2")),
    ("# x cp\n0.1 -1.25\n0.5 -0.5\n# cp x\n0.25 0.1\n0 0.5\n", ("from line 2", "from line 5")),
    ('variables=x,cp\nzone t="a b"\n0.1 -1.25\n0.5 -0.5\nzone\n0.1 0.25\n0.5 0\n', ("a b", "zone on line 5")),
])
def test_two_series_stay_apart(read, text, names):
    series = {name: sorted(points) for name, points in read(text)[0].items()}
    assert series == {f"f, {names[0]}": UPPER, f"f, {names[1]}": LOWER}


@pytest.mark.parametrize("text, longer", [
    ("x,cp,x,cp\n0.1,-1,0.2,1\n0.5,0\n", 0),
    ("x,cp,x,cp\n0.1,-1,0.2,1\n,,0.5,0\n", 1),
    ("x    cp   x    cp\n0.1  -1   0.2  1\n          0.5  0\n", 1),
])
def test_repeated_columns_may_differ_in_length(read, text, longer):
    expected = [[[0.1, -1]], [[0.2, 1]]]
    expected[longer].append([0.5, 0])
    assert list(read(text)[0].values()) == expected


def test_a_mean_is_drawn_without_its_deviation(read):
    assert read("x/c,Cp_mean,Cp_std\n0.1,-1.25,0.01\n0.5,-0.5,0.01\n")[0] == {"f, mean": UPPER}


def test_a_length_to_divide_by_chooses_the_dimensional_position(read):
    assert read("x/c,x (mm),cp\n0.1,20,-1.25\n0.5,100,-0.5\n", length=200)[0] == {"f": UPPER}


def test_columns_of_different_angles_are_not_paired(read):
    text = "alpha,cl,alpha,cd\n0,0.2,4,0.01\n"
    assert read(text, ("alpha", "cd"))[0] == {"f": [[4, 0.01]]}
    with pytest.raises(messages.InputError, match="no point"):
        read(text, ("cd", "cl"))


def test_xfoils_polars_give_the_whole_drag(read):
    polar = ("  XFOIL  Version 6.99\n\n Calculated polar for: wing\n\n 1 1 Reynolds number fixed  Mach number fixed\n"
             " Mach = 0.1  Re = 1.000 e 6\n\n alpha  CL  CDp  CD  Top Xtr\n ----- ---- ---- ---- -----\n"
             " 1.0  0.3  0.001  0.006  0.5\n")
    series, notes = read(polar + polar, ("cd", "cl"))
    assert list(series.values()) == [[[0.006, 0.3]]] * 2
    assert "lines 5 to 6, 11, 15 to 16 are no part" in notes and "not drawn: cdp" in notes


def test_xflr5s_polars_have_more_numbers_than_names(read):
    polar = ("xflr5 v6.61\n\n  alpha     CL        CD       CDp       Cm    Top Xtr Bot Xtr   Cpmin    Chinge    XCp\n"
             " ------- -------- --------- --------- -------- ------- ------- -------- --------- ---------\n"
             "   1.000   0.3500   0.00560   0.00110  -0.0520  0.5800  0.8500  -0.7000   0.0000   0.0000   0.0   0.39\n")
    assert read(polar, ("alpha", "transition"))[0] == {"f, top": [[1, 0.58]], "f, bot": [[1, 0.85]]}


def test_a_gzipped_table_is_read(tmp_path):
    (tmp_path / "f.gz").write_bytes(gzip.compress(b"x,cp\n0.1,-1.25\n0.5,-0.5\n"))
    [table] = measured.Measurements([tmp_path / "f.gz"], 1).files[0].tables
    assert table.numbers_and_unit(1)[0].tolist() == [-1.25, -0.5]


@pytest.mark.parametrize("text, quantities, point", [
    ("\u03b1,C_L\n2,0.5\n", ("alpha", "cl"), [2, 0.5]),
    ("alpha (rad),cd (counts)\n3.14159265358979,80\n", ("alpha", "cd"), [180, 0.008]),
    ('Re,cl\n"500,000",0.5\n', ("reynolds", "cl"), [5e5, 0.5]),
    ("Re;cl\n500.000;1,125\n1.000.000;0,5\n", ("reynolds", "cl"), [5e5, 1.125]),
    ("Re;cl\n1\xa0500\xa0000,0;0,5\n", ("reynolds", "cl"), [1.5e6, 0.5]),
])
def test_units_and_thousands_are_read(read, text, quantities, point):
    assert read(text, quantities)[0]["f"][0] == point


@pytest.mark.parametrize("more, note", [
    ("0.7,\n#N/A,1\n", "no point comes from lines 4-5"),
    ("depth,weight\n1,2\n3,4\n", "no point comes from lines 5-6"),
    ("# x,weight\n1,2\n", "no point comes from line 5"),
    ("# 0.7,0.1\n", "line 4 are no part"),
    ("Total,-1.75\n", "line 4 are no part"),
    ("Measured on 3 May\n", "line 4 are no part"),
])
def test_no_line_with_numbers_is_dropped_in_silence(read, more, note):
    series, notes = read("x,cp\n0.1,-1.25\n0.5,-0.5\n" + more)
    assert series == {"f": UPPER} and note in notes


@pytest.mark.parametrize("text, cause", [
    ("0.1,-1\n0.5,0\n", "line 1: no line above"),
    ("0.1,-1\nx,cp\n0.5,0\n", "line 1: no line above"),
    ("# x cp\n0.1 0.05 -1\n", "line 2: no line above"),
    ("x,cp\n", "no row of numbers"),
    ("x,cp\n0.1,1\nabout 0.2,1\n0.3,1\n", "line 3: x must be a number, not 'about 0.2'"),
    ("x,cp\n0.1,1\n0.2,1.2-\n", "line 3: cp must be a number, not '1.2-'"),
    ("x,cp\n0.1,1\n~0.2,~1\n0.3,1\n", "line 3: x must be a number, not '~0.2'"),
    ("x,cp\n0.1,1\n####,-0.5\n0.9,0\n", "line 3: x must be a number, not '####'"),
    ("x cp\n### -0.5\n0.9 0\n", "line 2: x must be a number, not '###'"),
    ("x;cp\n0,1;1\n####;####\n0,9;0\n", "line 3: x must be a number, not '####'"),
    ("x,Cp (negative)\n0.1,1\n", "line 1: the sign .* -cp"),
    ("x,Cp [sign reversed]\n0.1,1\n", "line 1: the sign"),
    ("alpha cl\n0 0.2 0.01\n1 0.3 0.01\n", "line 2: no line above"),
    ("   x cp\n0 1 0.01\n0.5 -1 0.01\n", "line 2: no line above"),
    ('"x" "cp"\n"1" 0.1 -1\n"2" 0.5\n', "line 2: 3 fields"),
    ("x,cp\n0,1\n0.1,1_0\n", "line 3: cp must be a number, not '1_0'"),
    ("x,cp\n0.1,1\n0.2," + "9z" * 2000 + "\n", r"line 3: cp must be a number, not '(9z){30}\.\.\.'"),
    ("x,y,cp\n0.1,0,1\n0.2,1\n", "line 3: 2 fields"),
    ("x cp x cp\n0.1 -1 0.2 1\n0.5 0\n", "line 3: 2 fields"),
    ("x;cp\n0,5;1\n1.500;0\n", "line 3: .* ambiguous"),
    ("x,cp\n1 mm,1\n2 in,0\n", "line 3: x changes its unit"),
    ("x,cp (Pa)\n0.1,900\n", "line 1: .* in 'pa'"),
    ("x,cp x 1000\n0.1,900\n", "line 1: .* in 'x 1000'"),
    ("x cp\n%\n10 1\n", "line 2: .* units"),
    ("x,x,cp,cp\n0.1,0.2,-1,1\n", "line 1: .* column 1 or 2"),
    ("variables=x,cp\nzone i=2, f=block\n0.1 0.5\n-1 0\n", "line 2: .* POINT"),
    ("PK\3\4", "workbook"),
], ids=lambda value: value[:30])
def test_what_is_ambiguous_is_refused_with_its_line(read, text, cause):
    with pytest.raises(messages.InputError, match=f"f.csv.*{cause}"):
        read(text)
