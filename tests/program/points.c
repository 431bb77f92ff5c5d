/* Finding the coordinates and the patterns in a table, in WKT and in GeoJSON. */
#include "reading.h"

#define TWO "0.5 1.25, 3 4"

static const struct reading names[] = {
    {"any case and order", "Y,dbh,X\n1.25,9,0.5\n4,9,3\n", .points = TWO},
    {"easting", "Northing (m),Easting (m)\n1.25,0.5\n4,3\n", .points = TWO},
    {"UTM", "UTM_E,UTM_N\n0.5,1.25\n3,4\n", .points = TWO},
    {"ImageJ",
     " ,Area,Mean,X,Y,XM,YM,BX,BY,FeretX\n1,9,9,0.5,1.25,9,9,9,9,9\n2,9,9,3,4,9,9,9,9,9\n",
     .points = TWO},
    {"QuPath",
     "Name\tCentroid X \u00B5m\tCentroid Y \u00B5m\tNucleus: Area\nT cell\t0.5\t1.25\t9\nB "
     "cell\t3\t4\t9\n",
     .points = TWO},
    {"CellProfiler", "Location_Center_X,Location_Center_Y,Location_Center_Z\n0.5,1.25,0\n3,4,0\n",
     .points = TWO},
    {"camel case", "XPosition,YPosition\n0.5,1.25\n3,4\n", .points = TWO},
    {"errors are marks", "x_error,x,y,y max\n9,0.5,1.25,9\n9,3,4,9\n", .points = TWO},
    {"R's row numbers read back", "X,x,y\n1,0.5,1.25\n2,3,4\n", .points = TWO},
    {"longitude", "lat,decimalLongitude\n1.25,0.5\n4,3\n", .points = TWO,
     .message = "projected coordinates"},
    {"three axes", "z,y,x\n3,2,1\n6,5,4\n", .points = "1 2 3, 4 5 6"},
    {"z in a polygon", "x,y,z\n0.5,1.25,7\n3,4,8\n", .points = TWO,
     .request = {.dimension = 2, .in_polygon = true}},
    {"by request", "a,b,c\n1.25,9,0.5\n4,9,3\n", .points = TWO,
     .request = {.format.columns = "C, 1"}},
    {"by request under a title", "Size,9,9\na,b,c\n1,2,3\n", .points = "1 3",
     .message = "above the header", .request = {.format.columns = "a,c"}},
    {"other names", "u,v,kind\n0.5,1.25,a\n3,4,b\n", .points = TWO,
     .message = "\"u\", \"v\" were read as the coordinates"},
    {"a counter and no header", "1 5 6\n2 7 8\n3 9 9\n", .points = "5 6, 7 8, 9 9"},
    {"four axes", "x1,x2,x3,x4\n1,2,3,4\n", .points = "1 2 3 4", .request = {.dimension = 4}},
};

READINGS_TEST(coordinates_are_found_by_name, names)

static const struct reading doubts[] = {
    {"two pairs", "x,y,easting,northing\n1,2,3,4\n",
     .message = "\"x\", \"y\", \"easting\", \"northing\""},
    {"one name twice", "x,y,y\n1,2,3\n", .message = "more than one column"},
    {"no y", "x,dbh\n1,2\n", .message = "none for y"},
    {"no y in a window", "x,dbh\n1,2\n", .message = "the window has 2",
     .request = {.dimension = 2}},
    {"no x", "y,dbh\n1,2\n", .message = "none for x", .request = {.dimension = 2}},
    {"z in a flat box", "x,y,z\n1,2,3\n4,5,6\n", .message = "3 coordinates",
     .request = {.dimension = 2}},
    {"three bare columns", "5,2,3\n4,5,6\n", .message = "--columns",
     .request = {.format.has_options = true}},
    {"no numbers", "a,b\nc,d\n", .message = "none holds numbers"},
    {"no such column", "x,y\n0.5,1.25\n3,4\n",
     .message = "no column \"w\". Its columns are \"x\", \"y\"",
     .request = {.format.columns = "x,w"}},
    {"a column twice", "x,y\n0.5,1.25\n3,4\n", .message = "twice",
     .request = {.format.columns = "x,1"}},
};

READINGS_TEST(doubt_stops_with_a_list, doubts)

static const struct reading patterns[] = {
    {"text labels", "pattern,x,kind,soil\nb,1,oak,wet\na,2,ash,dry\nb,3,ash,wet\n",
     .points = "b: 1, 3; a: 2"},
    {"another column", "pattern,x,kind,soil\nb,1,oak,wet\na,2,ash,dry\nb,3,ash,wet\n",
     .points = "oak: 1; ash: 2, 3", .request = {.pattern_columns = {"kind"}}},
    {"no column", "pattern,x,kind,soil\nb,1,oak,wet\na,2,ash,dry\nb,3,ash,wet\n",
     .points = "1, 2, 3", .request = {.pattern_columns = {""}}},
    {"two columns", "a,b,x\n1,1,5\n1,2,6\n2,1,7\n1,1,8\n", .points = "1/1: 5, 8; 1/2: 6; 2/1: 7",
     .request = {.pattern_columns = {"a", "b"}}},
    {"a list of columns", "a,b,x\n1,1,5\n1,2,6\n", .points = "1/1: 5; 2/1: 6",
     .request = {.pattern_columns = {"b,a"}}},
    {"cells that join alike", "a,b,x\n1/2,3,5\n1,2/3,6\n", .points = "1/2/3: 5; 1/2/3: 6",
     .request = {.pattern_columns = {"a", "b"}}},
    {"half a key", "a,b,x\n1,1,5\n1,,6\n", .message = "line 3: the pattern's label",
     .request = {.pattern_columns = {"a", "b"}}},
    {"dashes for units", "pattern,kind,x,y\n,,-,-\nn,oak,1,2\n", .points = "n: 1 2"},
    {"dashes for coordinates", "pattern,x,y\nn,-,-\nn,1,2\n", .message = "1 row lacks"},
    {"an empty pattern", "pattern,x,y\n1,5,6\n2,,\n", .points = "1: 5 6; 2:"},
    {"a gap in a pattern", "pattern,x,y\n1,5,6\n1,,\n", .message = "line 3: x is missing"},
    {"images", "ImageNumber,x\na,5\na,6\nb,7\n", .points = "5, 6, 7",
     .message = "--pattern-column 'ImageNumber'"},
    {"images as one", "ImageNumber,x\na,5\na,6\nb,7\n", .points = "5, 6, 7",
     .request = {.pattern_columns = {""}}},
    {"one image", "image_id,x\n1,5\n1,6\n2,7\n", .points = "5, 6",
     .request = {.conditions = {"image_id=1"}, .condition_count = 1}},
    {"no label", "pattern,x\n1,5\n,6\n", .message = "line 3: the pattern's label"},
    {"accents stored two ways", "pattern,x\n\u00E9,1\ne\u0301 ,2\n", .points = "\u00E9: 1, 2"},
    {"labels in two cases", "pattern,x\na,1\nA.,2\n", .points = "a: 1; A.: 2",
     .message = "read as two patterns"},
    {"numbers spelt two ways", "pattern,x\n1,1\n1.0,2\n", .points = "1: 1; 1.0: 2",
     .message = "read as two patterns"},
    {"one type", "pattern,x,kind,soil\nb,1,oak,wet\na,2,ash,dry\nb,3,ash,wet\n",
     .points = "b: 3; a: 2", .request = {.conditions = {"kind=ash"}, .condition_count = 1}},
    {"a type that one lacks", "pattern,x,kind,soil\nb,1,oak,wet\na,2,ash,dry\nb,3,ash,wet\n",
     .points = "b: 1; a:", .message = "counted as empty",
     .request = {.conditions = {"kind=oak"}, .condition_count = 1}},
    {"either type", "pattern,x,kind,soil\nb,1,oak,wet\na,2,ash,dry\nb,3,ash,wet\n",
     .points = "b: 1, 3; a: 2",
     .request = {.conditions = {"kind=oak", "Kind=ash"}, .condition_count = 2}},
    {"both tests", "pattern,x,kind,soil\nb,1,oak,wet\na,2,ash,dry\nb,3,ash,wet\n", .points = "b: 3",
     .message = "keeps 1 of 2",
     .request = {.conditions = {"kind=ash", "soil=wet"}, .condition_count = 2}},
    {"one pattern", "pattern,x,kind,soil\nb,1,oak,wet\na,2,ash,dry\nb,3,ash,wet\n",
     .points = "a: 2", .request = {.conditions = {"pattern=a"}, .condition_count = 1}},
    {"no such type", "pattern,x,kind,soil\nb,1,oak,wet\na,2,ash,dry\nb,3,ash,wet\n",
     .points = "b:; a:", .message = "values include \"oak\", \"ash\"",
     .request = {.conditions = {"kind=elm"}, .condition_count = 1}},
    {"nearly the type", "x,k\n1,oak\n2,Oak\n", .points = "1",
     .message = "line 3: \"Oak\" is not quite",
     .request = {.conditions = {"k=oak"}, .condition_count = 1}},
    {"a number", "x,k\n1,2.0\n2,20\n3,2\n", .points = "1, 3",
     .request = {.conditions = {"k=2"}, .condition_count = 1}},
    {"faults in other rows", "x,k\n1,a\nNA,b\n", .points = "1",
     .request = {.conditions = {"k=a"}, .condition_count = 1}},
};

READINGS_TEST(rows_fall_into_patterns, patterns)

static const struct reading geometries[] = {
    {"a WKT column", "id,geom\n7,POINT (0.5 1.25)\n9,\"SRID=32632;point(3 4)\"\n", .points = TWO},
    {"lines of WKT", "POINT (0.5 1.25)\nPOINT(3 4)\n", .points = TWO},
    {"a MULTIPOINT", "MULTIPOINT (\n(0.5 1.25),\n(3 4))", .points = TWO},
    {"WKT with z", "POINT Z (1 2 3)", .points = "1 2 3", .request = {.dimension = 3}},
    {"z and no window", "POINT Z (1 2 3)", .points = "1 2", .message = "z was left out"},
    {"a measure is not z", "POINT M (1 2 3)", .message = "line 1", .request = {.dimension = 3}},
    {"an empty MULTIPOINT", "MULTIPOINT EMPTY", .points = ""},
    {"an empty POINT", "POINT (1 2)\nPOINT EMPTY", .message = "line 2: the point is missing"},
    {"text after WKT", "wkt\nPOINT (1 2) 3\n", .message = "line 2"},
    {"a polygon", "POLYGON ((0 0, 1 0, 0 1))", .message = "after --window"},
    {"features",
     "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Feature\",\"properties\":null,"
     "\"geometry\":{\"type\":\"Point\",\"coordinates\":[0.5,1.25]}},{\"type\":\"Feature\","
     "\"properties\":null,\"geometry\":{\"type\":\"Point\",\"coordinates\":[3,4]}}]}",
     .points = TWO},
    {"a MultiPoint", "// note\n{\"coordinates\":[[0.5,1.25],[3,4]],\"type\":\"MultiPoint\"}",
     .points = TWO},
    {"a sequence",
     "{\"type\":\"Point\",\"coordinates\":[0.5,1.25]}\n{\"type\":\"Point\",\"coordinates\":[3,4]}",
     .points = TWO},
    {"properties",
     "[{\"type\":\"Feature\",\"properties\":{\"pattern\":7,\"class\":{\"name\":\"T\"}},"
     "\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,0]}},{\"type\":\"Feature\","
     "\"properties\":{\"class\":{\"name\":\"B\"},\"pattern\":7},\"geometry\":{\"type\":\"Point\","
     "\"coordinates\":[2,0]}}]",
     .points = "7: 1 0", .request = {.conditions = {"class.name=T"}, .condition_count = 1}},
    {"altitude",
     "{\"type\":\"Point\",\"coordinates\":[1,0,9]}{\"type\":\"Point\",\"coordinates\":[3,1,8]}",
     .points = "1 0, 3 1", .request = {.dimension = 2}},
    {"degrees", "{\"type\":\"Point\",\"coordinates\":[8.5,47.25]}", .points = "8.5 47.25",
     .message = "longitude and latitude"},
    {"no geometry",
     "{\"type\":\"Point\",\"coordinates\":[1,0]}{\"type\":\"Feature\",\"properties\":null,"
     "\"geometry\":null}",
     .points = "1 0", .message = "1 feature with no geometry"},
    {"a measure in a collection", "GEOMETRYCOLLECTION (POINT M (1 2 3), MULTIPOINTM (4 5 6))",
     .points = "1 2, 4 5"},
    {"a collection of measures", "GEOMETRYCOLLECTION M (POINT (1 2 3))", .message = "no z",
     .request = {.dimension = 3}},
    {"z and a measure", "POINTZM(1 2 3 4)", .points = "1 2 3", .request = {.dimension = 3}},
    {"outlines", "POLYGON ((0 0, 3 0, 0 3))\nPOLYGON ((0 0,6 0,6 4,0 4),(0 0,2 0,2 4,0 4))",
     .points = "1 1, 4 2", .message = "centroids of 2 outlines"},
    {"a region among points", "POLYGON ((0 0, 3 0, 0 3))\nPOINT (1 2)", .points = "1 1, 1 2",
     .message = "line 1 has an area of 4.5"},
    {"a geographic crs",
     "{\"type\":\"Point\",\"crs\":{\"properties\":{\"name\":\"urn:ogc:def:crs:EPSG::4269\"}},"
     "\"coordinates\":[1,0]}",
     .points = "1 0", .message = "has longitude and latitude"},
    {"a projected crs",
     "{\"type\":\"Point\",\"crs\":{\"properties\":{\"name\":\"EPSG:32632\"}},"
     "\"coordinates\":[8,47]}",
     .points = "8 47"},
    {"numbers as text", "{\"type\":\"Point\",\"coordinates\":[\"1\",\"2\"]}",
     .message = "feature 1: a position"},
    {"a line", "{\"type\":\"LineString\",\"coordinates\":[[1,2]]}", .message = "\"LineString\""},
    {"other JSON", "{\"x\":[1]}", .message = "not GeoJSON"},
    {"broken JSON", "{\"type\":\n[1,],}", .message = "line 2: this is not valid JSON"},
};

READINGS_TEST(geometries_are_points, geometries)

void add_tests(TCase *tests)
{
    ADD_READINGS(tests, coordinates_are_found_by_name, names);
    ADD_READINGS(tests, doubt_stops_with_a_list, doubts);
    ADD_READINGS(tests, rows_fall_into_patterns, patterns);
    ADD_READINGS(tests, geometries_are_points, geometries);
}
