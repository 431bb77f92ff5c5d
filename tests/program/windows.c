#include "reading.h"

#include "read/shape/window.h"

#define SQUARE "[[0,0],[4,0],[4,4],[0,4],[0,0]]"
#define HOLE "[[1,1],[2,1],[2,2],[1,2],[1,1]]"
#define POLYGON(rings) "{\"type\":\"Polygon\",\"coordinates\":[" rings "]}"

static const struct {
    const char *file;
    double area;
    size_t rings;
} windows[] = {
    {"POLYGON ((0 0, 4 0, 0 3, 0 0))", 6, 1},
    {"# not closed\npolygon z((0 0 1,\n4 0 1,\n0 3 1))\n", 6, 1},
    {"LINESTRING (0 0, 4 0, 0 3, 0 0)", 6, 1},
    {"POLYGON ((0 0, 4 0, 4 4, 0 4), (1 1, 2 1, 2 2, 1 2))", 15, 2},
    {"MULTIPOLYGON (((0 0, 2 0, 0 2)), ((5 5, 7 5, 5 7)))", 4, 2},
    {"WKT,name\n\"POLYGON ((0 0,4 0,0 3))\",a\n\"POLYGON ((4 0,4 4,0 3))\",neighbour\n", 14, 1},
    {POLYGON(SQUARE "," HOLE), 15, 2},
    {"{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Feature\",\"geometry\":" POLYGON(
         "[[0,0],[4,0],[0,3]]") "}]}",
     6, 1},
    {"[" POLYGON("[[0,0],[8,0],[0,8]]") "," POLYGON(HOLE) "]", 32, 1}, /* a part, not a hole */
    {"x,y\n0,0\n4,0\n0,3\n", 6, 1},
    {"id;x;y\n1;0;0\n2;4,0;0\n3;0;3\n", 6, 1},
    {"ring,x,y\na,0,0\na,8,0\na,0,8\nb,1,1\nb,3,1\nb,1,3\n", 30, 2},
    {"0 0 1\n8 0 1\n0 8 1\n1 1 2\n3 1 2\n1 3 2\n", 30, 2},
    {"x,y\n0,0\n8,0\n0,8\n0,0\n1,1\n3,1\n1,3\n1,1\n", 30, 2},
    {"X,Y,L1,L2\n0,0,1,1\n2,0,1,1\n0,2,1,1\n5,5,1,2\n7,5,1,2\n5,7,1,2\n", 4, 2},
    {"x,y,z\n0,0,5\n4,0,5\n4,4,5\n2,6,7\n0,4,7\n0,2,7\n", 20, 1}, /* heights, not rings */
    {"0, 2, -1, 4\n", 10, 0},
    {"0 2\t-1 4\n", 10, 0},
    {"0;2,5;-1;3\n", 10, 0},
    {"0,2 1,6", 10, 0},
    {"[0, 2] x [-1, 4]", 10, 0},
    {"BOX(0 1,2 6)", 10, 0},
    {"xmin: 0 ymin: 1\nxmax: 2 ymax: 6\n", 10, 0},
    {"{\"minx\": 0, \"miny\": 1, \"maxx\": 2, \"maxy\": 6}", 10, 0},
    {"plot;X_min;Y_min;X_max;Y_max\nA;0;1;2,5;5\n", 10, 0},
    {"xmin,xmax,ymin,ymax\n0,2,0,2\n1,3,1,3\n", 7, 1},
    {"1\ntitle\n0 20 0 50 10\n1 1\n", 10, 0},
    {"x,y\n0,0\n2,0\n2,2\n0,2\n0,0\n2,0\n4,0\n4,2\n2,2\n2,0\n", 8, 2}, /* a neighbour, and no lap */
    {"X,Y,L1,L2\n0,0,1,1\n8,0,1,1\n0,8,1,1\n1,1,1,2\n3,1,1,2\n1,3,1,2\n", 32, 1},
    {"name,wkt\na,\nb,\"POLYGONM ((0 0 1,4 0 1,0 3 1))\"\n", 6, 1},
    {"\036{\"type\":\"Feature\",\"geometry\":null}\n\036" POLYGON(SQUARE) "\n", 16, 1},
};

#define TEN "(0 0,10 0,10 10,0 10)"
#define TEN_ROWS "ring,x,y\na,0,0\na,10,0\na,10,10\na,0,10\n"

static const struct {
    const char *file;
    double area;
    const char *words;
} repairs[] = {
    {"POLYGON ((0 0, 4 4, 4 0, 0 4))", 8,
     "at (2, 2), and was mended: its area, 0 as listed, is now 8"},
    {"POLYGON ((0 0,4 0,0 3,0 0,4 0,0 3))", 6, "traced twice"},
    {"POLYGON ((0 0,4 0,0 3,0 0,0 3,4 0))", 6, "traced twice"},
    {"x,y\n0,0\n4,0\n4,4\n0,4\n0,0\n0,4\n4,4\n4,0\n", 16, "traced twice"},
    {"POLYGON ((0 0,4 0,9 0,4 0,0 3))", 6, "touches itself"},
    {"POLYGON (" TEN ",(1 1,2 2))", 100, "ring 2 has no area, at (1, 1)"},
    {"POLYGON (" TEN "," TEN ")", 100, "ring 2 repeats ring 1"},
    {"POLYGON (" TEN ",(8 2,12 2,12 4,8 4))", 96, "an area of 4 lies outside"},
    {"POLYGON (" TEN ",(1 1,3 1,3 3,1 3),(2 2,4 2,4 4,2 4))", 93, "ring 3 overlaps ring 2"},
    {"POLYGON (" TEN ",(1 1,5 1,5 5,1 5),(2 2,3 2,3 3,2 3))", 85, "an island"},
    {"POLYGON ((1 1,3 1,3 3,1 3)," TEN ")", 96, "read as the shell"},
    {"MULTIPOLYGON ((" TEN "),((20 0,22 0,20 2),(1 1,3 1,1 3)))", 100, "ring 3 is a hole outside"},
    {TEN_ROWS "b,9.75,0\nb,20,0\nb,20,10\nb,9.75,10\n", 200, "line 2: ring 1 overlaps ring 2"},
    {TEN_ROWS "b,-0.25,1\nb,5,1\nb,5,3\nb,-0.25,3\n", 90, "line 6: ring 2 is a hole that crosses"},
    {"GEOMETRYCOLLECTION (POINT (1 1), POLYGON (" TEN "))", 100, "left out of the window"},
    {"0,0,2,5", 10, "read as xmin,ymin,xmax,ymax"},
    {"SRID=4326;POLYGON (" TEN ")", 100, "has longitude and latitude"},
    {"lon,lat\n0,0\n4,0\n0,3\n", 6, "has longitude and latitude"},
};

/* In units of pi, and what is straight. */
static const struct {
    const char *file;
    double round, straight;
} curves[] = {
    {"circle:500000,4000000,3", 9, 0},
    {"CIRCULARSTRING (0 0, 4 0, 0 0)", 4, 0},
    {"CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0, 2 2, 4 0), (4 0, 2 -1, 0 0)))", 2, 2},
    {"CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (2 0, -2 0, 0 -2), (0 -2, 0 0, 2 0)))", 3, 0},
    {"MULTISURFACE (CURVEPOLYGON (" TEN ", CIRCULARSTRING (4 5, 6 5, 4 5)), ((20 0,22 0,20 2)))",
     -1, 102},
};

static const struct {
    const char *file, *words;
} faults[] = {
    {"\n", "is empty"},
    {"POLYGON ((3 0,-3 1,2 -2,-1 3,-1 -3,2 2,-3 -1))", "too often to be a border"},
    {TEN_ROWS "b,5,5\nb,14,5\nb,14,14\nb,5,14\n", "line 6: ring 2 crosses ring 1 at ("},
    {"POLYGON ((0 0, 1 1, 2 2))", "no area"},
    {"circle:0,0,-1", "radius"},
    {"a,b,c\n5,2,3\n4,5,6\n7,1,1\n", "name the coordinates"},
    {"POLYGON ((0 0, 4 0, 0 3)", "line 1"},
    {"POLYGON ((0 0, nan 0, 0 3))", "not a finite number"},
    {"POLYGON EMPTY", "no polygon"},
    {"POINT (1 2)", "where a polygon was expected"},
    {POLYGON("[[0,0],[4,null],[0,3]]"), "ring 1, vertex 2"},
    {POLYGON("[0,0],[4,0],[0,3]"), "array of rings"},
    {"{\"type\":\"Point\",\"coordinates\":[1,2]}", "where a polygon was expected"},
    {"x,y\n0,0\n4,\n0,3\n", "line 3: y is missing"},
    {"0,1,0\n", "two numbers for each axis"},
};

static bool parse(const char *file, cdpp_window **window)
{
    struct text text;
    ck_assert(text_decode("file", file, strlen(file), NULL, &text));
    bool parsed = window_parse(&text, &(struct table_format){0}, window);
    text_free(&text);
    return parsed;
}

START_TEST(every_form_gives_its_area)
{
    cdpp_window *window;
    const char *warnings = collect_warnings();
    ck_assert_msg(parse(windows[_i].file, &window), "%s", failure());
    ck_assert_double_eq_tol(cdpp_window_volume(window), windows[_i].area, 1e-12);
    ck_assert_uint_eq(cdpp_window_ring_count(window), windows[_i].rings);
    ck_assert_str_eq(warnings, "");
    cdpp_window_free(window);
}
END_TEST

START_TEST(a_repair_is_told)
{
    cdpp_window *window;
    const char *warnings = collect_warnings();
    ck_assert_msg(parse(repairs[_i].file, &window), "%s", failure());
    ck_assert_double_eq_tol(cdpp_window_volume(window), repairs[_i].area, 1e-12);
    ck_assert_msg(strstr(warnings, repairs[_i].words), "%s", warnings);
    cdpp_window_free(window);
}
END_TEST

START_TEST(curves_give_their_area)
{
    cdpp_window *window;
    const char *warnings = collect_warnings();
    ck_assert_msg(parse(curves[_i].file, &window), "%s", failure());
    double area = curves[_i].round * acos(-1) + curves[_i].straight;
    ck_assert_double_eq_tol(cdpp_window_volume(window), area, 3e-5 * area);
    ck_assert_str_eq(warnings, "");
    cdpp_window_free(window);
}
END_TEST

START_TEST(the_rim_of_a_circle_is_inside)
{
    cdpp_window *window;
    ck_assert(parse("circle:1,2,3", &window));
    for (int i = 0, inside; i < 1000; i++) {
        ck_ok(cdpp_window_contains(window, (double[]){1 + 3 * cos(i), 2 + 3 * sin(i)}, 1, &inside));
        ck_assert(inside);
    }
    cdpp_window_free(window);
}
END_TEST

START_TEST(a_fault_is_named)
{
    cdpp_window *window;
    ck_assert(!parse(faults[_i].file, &window));
    ck_assert_ptr_null(window);
    ck_assert_msg(strstr(failure(), faults[_i].words), "%s", failure());
}
END_TEST

START_TEST(a_flag_holds_bounds_or_wkt_or_a_path)
{
    const struct table_format format = {0};
    cdpp_window *window;
    ck_assert(window_read("0,81,0,100,-100,0", &format, &window));
    ck_assert_uint_eq(cdpp_window_dimension(window), 3);
    ck_assert_double_eq(cdpp_window_lower(window)[2], -100);
    cdpp_window_free(window);
    ck_assert(window_read("POLYGON ((0 0, 4 0, 0 3))", &format, &window));
    ck_assert_double_eq_tol(cdpp_window_volume(window), 6, 1e-12);
    cdpp_window_free(window);
    ck_assert(!window_read("1,0,0,1", &format, &window));
    ck_assert_ptr_nonnull(strstr(failure(), "x0,x1,y0,y1"));
    ck_assert(!window_read("no-such-plot.wkt", &format, &window));
    ck_assert_ptr_nonnull(strstr(failure(), "cannot open no-such-plot.wkt"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_form_gives_its_area, 0, sizeof windows / sizeof *windows);
    tcase_add_loop_test(tests, a_fault_is_named, 0, sizeof faults / sizeof *faults);
    tcase_add_loop_test(tests, a_repair_is_told, 0, COUNT_OF(repairs));
    tcase_add_loop_test(tests, curves_give_their_area, 0, COUNT_OF(curves));
    tcase_add_test(tests, the_rim_of_a_circle_is_inside);
    tcase_add_test(tests, a_flag_holds_bounds_or_wkt_or_a_path);
}
