/* A page of lettered panels, as wide as a journal's two columns and as tall as it needs to be. */
#ifndef CLI_DRAW_PAGE_H
#define CLI_DRAW_PAGE_H

#include "draw/chart.h"
#include "draw/map.h"

#define PAGE_WIDTH 504.0 /* points: 178 mm */

enum {
    MOST_PANELS = 12,
    MOST_NOTES = 12,
    MOST_REMARKS = 6
};

enum key_place {
    KEY_NOWHERE,
    KEY_UNDER_PANEL,
    KEY_UNDER_ROW
};

/* A panel shows its excuse if it has one, else its map if that has a window, else its chart. */
struct panel {
    const char *title;
    const char *note; /* under the title, or NULL */
    size_t columns;   /* how many panels make up its row */
    double height;    /* of a chart or an excuse, and the most for a map */

    const char *excuse;
    struct chart chart;
    struct map map;
    const struct scale *scale;
    enum key_place key; /* of its scale */
};

struct remark {
    const char *label, *text;
};

/* Starts as {0}. It borrows all text and numbers, and has memory in which they can be kept. */
struct page {
    const char *title, *subtitle; /* the subtitle may be NULL, and so may the next two */
    const char *lead, *caveat;    /* the finding, and what qualifies it */
    size_t remark_count, warning_count, panel_count, note_count;
    struct remark remarks[MOST_REMARKS];
    const char *warnings[MOST_NOTES];
    struct panel panels[MOST_PANELS];
    const char *notes[MOST_NOTES];
    cdpp_window *window; /* one that was made for the maps, or NULL */
    void **blocks;
    size_t block_count, block_capacity;
};

/* Zeroed memory and formatted text that live until page_free. */
void *page_allocate(struct page *page, size_t count, size_t size);
const char *page_text(struct page *page, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The clause with a capital and a full stop. */
const char *page_sentence(struct page *page, const char *clause);

double *page_copy(struct page *page, const double *values, size_t count);

/* `count` numbers, evenly from `first` to `last`. */
double *page_sequence(struct page *page, double first, double last, size_t count);

struct panel *page_add_panel(struct page *page, size_t columns, const char *title);

/* A labelled paragraph under the lead. */
void page_add_remark(struct page *page, const char *label, const char *text);

/* A paragraph in a tinted box above the panels. Those past MOST_NOTES are left out. */
void page_add_warning(struct page *page, const char *warning);

/* A paragraph at the foot of the page. Those past MOST_NOTES are left out. */
void page_add_note(struct page *page, const char *note);

/* Returns the page's height. */
double page_draw(cairo_t *cairo, const struct page *page);

void page_free(struct page *page);

#endif
