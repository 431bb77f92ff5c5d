/* GeoJSON points as a table, so that they are selected and grouped as any other. */
#include "base/memory.h"
#include "base/words.h"
#include "read/shape/geojson.h"
#include "read/table/feature_rows.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct builder {
    struct table *table;
    json_t *names; /* an object whose keys are the properties, in order of first appearance */
    const json_t *properties;        /* of the feature in hand */
    size_t unplaced, first_unplaced; /* the features with no geometry */
};

/* Sets a key for each property that is not an object. One inside an object is "outer.inner". */
static void flatten(const json_t *properties, const char *prefix, json_t *flat)
{
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)properties, key, value)
    {
        char name[256];
        snprintf(name, sizeof name, "%s%s%s", prefix, *prefix ? "." : "", key);
        if (json_is_object(value))
            flatten(value, name, flat);
        else if (json_object_set_nocheck(flat, name, value) != 0)
            allocated(NULL);
    }
}

static bool survey_feature(void *user, const struct feature *feature)
{
    struct builder *builder = user;
    flatten(feature->properties, "", builder->names);
    builder->table->has_outlines |= feature->geometry.outlines.count + feature->geometry.lines > 0;
    builder->table->srid = feature->geometry.srid;
    return true;
}

static bool add_string(struct table *table, const json_t *string)
{
    const char *bytes = json_string_value(string);
    size_t size = json_string_length(string);
    char *text = allocate(size + 1, strlen(INNER_NUL)), *end = text;
    for (const char *at = bytes; at <= bytes + size; at += strlen(at) + 1)
        end = stpcpy(at > bytes ? stpcpy(end, INNER_NUL) : end, at);
    bool added = table_add_string(table, text, (size_t)(end - text));
    free(text);
    return added;
}

static bool add_property(struct table *table, const json_t *value)
{
    if (json_is_number(value))
        return table_add_number(table, json_number_value(value), '.');
    if (json_is_boolean(value))
        return table_add_text(table, json_is_true(value) ? "true" : "false");
    return json_is_string(value) ? add_string(table, value) : table_add_text(table, "");
}

static bool add_names(void *user)
{
    const struct builder *builder = user;
    const char *name;
    json_t *unused;
    bool added = true;
    json_object_foreach(builder->names, name, unused) added =
        added && table_add_text(builder->table, name);
    return added;
}

static bool add_values(void *user)
{
    const struct builder *builder = user;
    json_t *flat = allocated(json_object()), *unused;
    flatten(builder->properties, "", flat);
    const char *name;
    bool added = true;
    json_object_foreach(builder->names, name, unused) added =
        added && add_property(builder->table, json_object_get(flat, name));
    json_decref(flat);
    return added;
}

static bool add_feature(void *user, const struct feature *feature)
{
    struct builder *builder = user;
    if (!feature->type) {
        if (builder->unplaced++ == 0)
            builder->first_unplaced = feature->number;
        return true;
    }
    builder->properties = feature->properties;
    return add_feature_rows(builder->table, feature->number, feature->type, &feature->geometry,
                            (struct properties){add_values, builder});
}

bool geojson_table(const struct text *text, struct table *table)
{
    table->place = "feature";
    table->from_geometry = true;
    struct builder builder = {table, .names = allocated(json_object())};
    json_t *document = load_json(text);
    bool read = document && geojson_visit(text, document, survey_feature, &builder) &&
                add_feature_header(table, (struct properties){add_names, &builder}) &&
                geojson_visit(text, document, add_feature, &builder);
    if (read && builder.unplaced > 0)
        warn_user("%s: left out %zu feature%s with no geometry, from feature %zu", text->name,
                  builder.unplaced, plural(builder.unplaced), builder.first_unplaced);
    json_decref(builder.names);
    json_decref(document);
    return read;
}
