/* The readers of rasters. */
#include "reading.h"

#include "read/raster/raster.h"

#include <math.h>
#include <stdlib.h>

#define HEADER "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\n"

/* Each is 1, 2.5, 3 below 4, nothing, 6, from (10, 20) to (16, 24). */
static const char *const spellings[] = {
    HEADER "NODATA_value -1\n4 -1 6\n1 2.5 3\n",
    HEADER "4 -9999 6 1\n2,5 3",
    HEADER "nodata_value nan\n4 -nan 6\n1 2.5 3\n",
    HEADER "NODATA_value -3.4028234663852886e+38\n4 -3.402823e+38 6\n1 2.5 3\n",
    ("NROWS\t2\r\nNCOLS\t3\r\nXLLCENTER 11\r\nYLLCENTER 21\r\nDX 2\r\nDY 2\r\n"
     " 4 NA 6\r\n 1 2.5 3\r\n"),
    "x,y,value\n15,23,6\n11,21,1\n13,21,2.5\n15,21,3\n11,23,4\n",
    "11 23 4\n13 23 NA\n15 23 6\n11 21 1\n13 21 2.5\n15 21 3\n",
    "\"\",y,x,z\n1,21,11,1\n2,21,13,2.5\n3,21,15,3\n4,23,11,4\n5,23,13,\n6,23,15,6\n",
    "x;y;soil;height\n11;21;0;1\n13;21;0;2,5\n15;21;0;3\n11;23;0;4\n15;23;0;6\n",
};

static const char *const refusals[][2] = {
    {HEADER "4 5 6\n1 2\n", "has 5 values"},
    {HEADER "4 5 6\n1 two 3\n", "line 7: \"two\""},
    {"ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\n1\n", "cellsize"},
    {"ncols 1e9\nnrows 1e9\nxllcorner 0\nyllcorner 0\ncellsize 1\n1\n", "has 1 value,"},
    {"x,y,value\n0,0,1\n1,0,2\n2.4,1,3\n3,1,4\n4,1,5\n", "regular grid"},
    {"x,y,value\n0,0,1\n1,1,2\n0,0,3\n", "another value"},
    {"x,y,value\n0,0,1\n1,0,2\n", "two values of y"},
    {"x,y,a,b\n0,0,1,1\n1,1,2,2\n", "x,y,value"},
};

static bool parse(const char *file, struct raster *raster)
{
    struct text text;
    ck_assert(text_decode("file", file, strlen(file), NULL, &text));
    bool read = raster_parse(&text, "height", 2, raster);
    text_free(&text);
    return read;
}

START_TEST(each_spelling_gives_the_same_raster)
{
    static const double cells[] = {1, 2.5, 3, 4, NAN, 6};
    struct raster raster;
    ck_assert_msg(parse(spellings[_i], &raster), "%s", failure());
    ck_assert(raster.sizes[0] == 3 && raster.sizes[1] == 2);
    ck_assert(raster.lower[0] == 10 && raster.lower[1] == 20);
    ck_assert(raster.upper[0] == 16 && raster.upper[1] == 24);
    for (size_t i = 0; i < 6; i++)
        ck_assert(i == 4 ? isnan(raster.cells[i]) : raster.cells[i] == cells[i]);
    free(raster.cells);
}
END_TEST

START_TEST(a_fault_is_named)
{
    struct raster raster;
    ck_assert(!parse(refusals[_i][0], &raster));
    ck_assert_msg(strstr(failure(), refusals[_i][1]), "%s", failure());
    free(raster.cells);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_spelling_gives_the_same_raster, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, a_fault_is_named, 0, COUNT_OF(refusals));
}
