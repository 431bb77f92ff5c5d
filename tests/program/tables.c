/* Tables as people save them: their bytes, separators, headers and numbers. */
#include "reading.h"

#define TWO "0.5 1.25, 3 4"

static const struct reading encodings[] = {
    {"UTF-8 mark", "\uFEFFx,y\n0.5,1.25\n3,4\n", .points = TWO},
    {"UTF-16 mark", BYTES("\377\376x\000\n\0007\000"), .points = "7"},
    {"big-endian", BYTES("\376\377\000x\000\n\0007"), .points = "7"},
    {"UTF-16 without a mark", BYTES("x\000\n\0007\000\n\000"), .points = "7"},
    {"UTF-32", BYTES("\377\376\000\0007\000\000\000"), .points = "7"},
    {"UTF-16 cut short", BYTES("\377\376x\000\n\0007"), .message = "line 2: this is not UTF-16LE"},
    {"Windows-1252", "X \265m,Y \265m\n0.5,1.25\n3,4\n", .points = TWO,
     .message = "line 1: text that is not UTF-8"},
    {"one stray byte", "pattern,x\n\303\251,1\n\351,2\n", .points = "\u00E9: 1, 2",
     .message = "line 3"},
    {"a named code page", "pattern,x\n\304,1\n", .points = "\u0414: 1",
     .request = {.format.encoding = "CP1251"}},
    {"an unknown code page", "x,y\n0.5,1.25\n3,4\n", .message = "\"runes\" is not known",
     .request = {.format.encoding = "runes"}},
    {"line ends", "x,y\r0.5,1.25\r\n3,4", .points = TWO},
    {"end of a DOS file", "x,y\n0.5,1.25\n3,4\n\032", .points = TWO},
    {"code fence", "```csv\nx,y\n0.5,1.25\n3,4\n```\n", .points = TWO},
    {"padding", BYTES("pattern,x\noak\000,1\noak,2\n"), .points = "oak: 1, 2",
     .message = "line 2: zero bytes"},
    {"workbook", "\xD0\xCF\x11\xE0", .message = "save the sheet as xlsx or CSV"},
    {"binary", "\001\002\003\004\005\006", .message = "not text"},
    {"nothing", "", .message = "is empty"},
    {"blank", " \n,,\n", .message = "is empty"},
};

READINGS_TEST(bytes_become_text, encodings)

static const struct reading separators[] = {
    {"comma", "x,y\n0.5,1.25\n3,4\n", .points = TWO},
    {"semicolon", "x;y\n0.5;1.25\n3;4\n", .points = TWO},
    {"tab", "x\ty\n0.5\t1.25\n3\t4\n", .points = TWO},
    {"spaces", "  x    y\n 0.5  1.25 \n3 \t 4 # last\n", .points = TWO},
    {"aligned with tabs", "x\ty\n0.5\t\t1.25\n3\t4\n", .points = TWO},
    {"Markdown", "| x | y |\n|---|---|\n| 0.5 | 1.25 |\n| 3 | 4 |\n", .points = TWO},
    {"comma and space", "x, y\n0.5, 1.25\n3, 4\n", .points = TWO},
    {"Excel's sep line", "sep=;\nx;y\n0,5;1,25\n3;4\n", .points = TWO},
    {"quoted", "\"x\",\"y\"\n\"0.5\",\"1.25\"\n\"3\",\"4\"\n", .points = TWO},
    {"trailing separators", "x,y,\n0.5,1.25,\n3,4,\n,,\n", .points = TWO},
    {"trailing in rows only", "x,y\n0.5,1.25,\n3,4,\n", .points = TWO},
    {"separators in text", "note,x,y\n\"a;b, c\n\"\"d\"\"\",0.5,1.25\n1 2 3 4 5 6 7,3,4\n",
     .points = TWO},
    {"inch mark", "x y size\n0.5 1.25 5\"\n3 4 \"a  b\"\n", .points = TWO},
    {"no header, spaces", "0,5 1,25\n3 4\n", .points = TWO},
    {"no header, whole numbers", "1,2\n3,4\n", .points = "1 2, 3 4"},
    {"one column", "x\n0,5\n1,25\n", .points = "0.5, 1.25"},
    {"one column by request", "0,5\n1,25\n", .points = "0.5, 1.25",
     .request = {.format.separator = '\n'}},
    {"open quote", "n,x,y\na,1,2\n\"b\n", .message = "line 3: a quote opens"},
    {"one stray quote", "x,y,n\n0.5,1.25,\"a\n3,4,b\n", .points = TWO,
     .message = "line 2: a quote opens"},
    {"stray quotes", "x,y,n\n0.5,1.25,\"a\n3,4,\"b\n", .points = TWO,
     .message = "line 2: a quote opens"},
    {"ditto marks", "n,x,y\n\",0.5,1.25\n\",3,4\n", .points = TWO, .message = "read as text"},
    {"quotes in words", "pattern,x\n\"Old\" oak,1\n\"a \"b\" c, d\",2\n\"12\" fir\",3\n",
     .points = "\"Old\" oak: 1; a \"b\" c, d: 2; 12\" fir: 3"},
    {"backslash quotes", "pattern,x\n\"a\\\", b\",1\n\"\\\"c\\\"\",2\n",
     .points = "a\", b: 1; \"c\": 2"},
    {"a path", "pattern,x\n\"C:\\a\\\",1\n\"C:\\b\\\",2\n", .points = "C:\\a\\: 1; C:\\b\\: 2"},
    {"as many words as names", "Class\tAtlas X\tAtlas Y\nT cell 1\t0.5\t1.25\nB cell 2\t3\t4\n",
     .points = TWO, .request = {.format.columns = "2,3"}},
    {"commas in names", "Atlas, X, mm\tAtlas, Y, mm\n0.5\t1.25\n3\t4\n", .points = TWO,
     .request = {.format.columns = "1,2"}},
    {"ppinit", "2\nPINES\n0 50 0 50 10\n5 12.5 30\n40\n", .points = TWO},
    {"ppinit cut short", "3\n\n0 5 0 5 1\n0.5 1.25\n3 4\n", .points = TWO,
     .message = "counts 3 points"},
    {"long row", "x,y\n0,5,1,25\n", .message = "line 2: this row has 4 cells"},
    {"gap among spaces", "n x y m\n1 2 3 4\n5 6 7\n", .message = "line 3: this row has 3 cells"},
    {"short row", "x,y,note\n0.5,1.25,a\n3,4\n", .points = TWO,
     .message = "line 3 has fewer cells"},
};

READINGS_TEST(separators_are_found, separators)

static const struct reading headers[] = {
    {"none", "0.5,1.25\n3,4\n", .points = TWO},
    {"title", "Plot 7, north\n\nx,y\n0.5,1.25\n3,4\n", .points = TWO},
    {"padded title", "Survey,\n,\nx,y\n0.5,1.25\n3,4\n", .points = TWO},
    {"export details", "Count,2\nAxes,x,y\n\nx,y\n0.5,1.25\n3,4\n", .points = TWO},
    {"title over other names", "Survey\nV1,V2\n0.5,1.25\n3,4\n", .points = TWO},
    {"title and no header", "Survey\n0.5,1.25\n3,4\n", .points = TWO,
     .message = "line 1 was read as a title"},
    {"numbers above the header", "9,9\nx,y\n0.5,1.25\n3,4\n", .points = TWO,
     .message = "line 1 holds numbers"},
    {"comments", "# it's \"odd\n% b\nx,y\n0.5,1.25\n\n  \n// c\n3,4\n", .points = TWO},
    {"header in a comment", "# y x\n1.25 0.5\n4 3\n", .points = TWO},
    {"a column named #", "#,x,y\n7,0.5,1.25\n9,3,4\n", .points = TWO},
    {"a label that starts with #", "n,x,y\na,0.5,1.25\n#b,7,7\n\"#c\",3,4\n", .points = TWO,
     .message = "from line 3"},
    {"units", "x,y\nm,(m)\n0.5,1.25\n3,4\n", .points = TWO},
    {"units under other names", "V1,V2\nm,m\n0.5,1.25\n3,4\n", .points = TWO},
    {"types", "x,y\n<dbl>,float64\n0.5,1.25\n3,4\n", .points = TWO},
    {"groups of names", "Position,\nx,y\n0.5,1.25\n3,4\n", .points = TWO},
    {"R's write.csv", "\"\",\"x\",\"y\"\n\"1\",0.5,1.25\n\"2\",3,4\n", .points = TWO},
    {"R's write.table", "\"x\" \"y\"\n\"9\" 0.5 1.25\n\"2\" 3 4\n", .points = TWO},
    {"R's print", "    x    y\n1 0.5 1.25\n2 3.0 4.00\n", .points = TWO},
    {"R's matrix", "\"V1\" \"V2\"\n\"1\" 0.5 1.25\n\"2\" 3 4\n", .points = TWO},
    {"pandas with its index", ",0,1\n0,0.5,1.25\n1,3,4\n", .points = TWO},
    {"pandas without", "0,1\n0.5,1.25\n3,4\n", .points = "0 1, 0.5 1.25, 3 4",
     .message = "numbers the columns"},
    {"header alone", "x,y\n", .points = ""},
    {"faulty first row", "NA,1\n0.5,1.25\n3,4\n", .message = "line 1: column 1 is \"NA\""},
    {"joined files", "x,y\n0.5,1.25\n3,4\nx,y\n0.5,1.25\n3,4\n",
     .message = "line 4: the header is repeated"},
    {"totals", "n,x,y\na,1,2\nTotal,1,2\n", .message = "line 3: \"Total\" starts a summary"},
};

READINGS_TEST(the_header_is_found, headers)

static const struct reading numbers[] = {
    {"spellings", "x,y\n.5,125e-2\n+3.,0.4E+1\n", .points = TWO},
    {"decimal commas", "x;y\n0,5;1,25\n3;4\n", .points = TWO},
    {"quoted commas", "x,y\n\"0,5\",\"1,25\"\n3,4\n", .points = TWO},
    {"typeset", "x,y\n\u22121,\uFF12.\uFF15\u00A0\n", .points = "-1 2.5"},
    {"English thousands", "x,y\n\"582,518.4\",\"1,234\"\n", .points = "582518.4 1234"},
    {"German thousands", "x;y\n582.518,4;1.234\n", .points = "582518.4 1234"},
    {"French thousands", "x;y\n582\u202F518,4;1\n", .points = "582518.4 1"},
    {"three places and semicolons", "x;y\n1,234;5,678\n", .points = "1.234 5.678"},
    {"three places and tabs", "x\ty\n1,234\t5,678\n", .message = "give --decimal",
     .request = {.format.has_decimal_option = true}},
    {"settled by request", "x\ty\n1,234\t5,678\n", .points = "1234 5678",
     .request = {.format.decimal = '.'}},
    {"both marks", "x;y\n0,5;1\n1.234;2\n", .message = "on line 3 has a point"},
    {"against the request", "x,y\n0.5,1.25\n3,4\n", .message = "the decimal mark is \",\"",
     .request = {.format.decimal = ','}},
    {"missing", "x,y\n1,2\n\n3,\n", .message = "line 4: y is missing"},
    {"missing rows counted", "x,y\n1,2\nNA,NA\n3,\n",
     .message = "2 rows lack a coordinate; --missing drop",
     .request = {.format.has_options = true}},
    {"missing rows dropped", "x,y\n0.5,1.25\nNA,1\n3,4\n", .points = TWO,
     .message = "dropped 1 row", .request = {.drop_missing = true}},
    {"a word is not missing", "x,y\n1,2\nten,4\n", .message = "line 3",
     .request = {.drop_missing = true}},
    {"after a cell of two lines", "n,x,y\n\"a\nb\",1,2\nc,?,4\n", .message = "line 4: x"},
    {"NaN", "x,y\n1,NaN\n", .message = "line 2: y is \"NaN\""},
    {"infinite", "x,y\n1,1e999\n", .message = "line 2"},
    {"hexadecimal", "x,y\n1,0x10\n", .message = "line 2"},
    {"superscript", "x,y\n1,10\u00B2\n", .message = "line 2"},
    {"a word", "x,y\nabout 1,2\n3,4\n", .message = "line 2"},
    {"a spreadsheet's error", "x,y\n#DIV/0!,2\n3,4\n", .message = "line 2: x"},
};

READINGS_TEST(numbers_have_one_meaning, numbers)

void add_tests(TCase *tests)
{
    ADD_READINGS(tests, bytes_become_text, encodings);
    ADD_READINGS(tests, separators_are_found, separators);
    ADD_READINGS(tests, the_header_is_found, headers);
    ADD_READINGS(tests, numbers_have_one_meaning, numbers);
}
