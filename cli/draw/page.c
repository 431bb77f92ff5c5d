#include "draw/page.h"

#include "base/memory.h"

#include <assert.h>
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void *page_allocate(struct page *page, size_t count, size_t size)
{
    page->blocks =
        reserve(page->blocks, &page->block_capacity, page->block_count + 1, sizeof *page->blocks);
    return page->blocks[page->block_count++] = allocate(count, size);
}

const char *page_text(struct page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = page_allocate(page, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

const char *page_sentence(struct page *page, const char *clause)
{
    return *clause ? page_text(page, "%c%s.", toupper((unsigned char)*clause), clause + 1) : "";
}

double *page_copy(struct page *page, const double *values, size_t count)
{
    double *copy = page_allocate(page, count, sizeof *copy);
    for (size_t i = 0; i < count; i++)
        copy[i] = values[i];
    return copy;
}

double *page_sequence(struct page *page, double first, double last, size_t count)
{
    double *values = page_allocate(page, count, sizeof *values);
    for (size_t i = 0; i < count; i++)
        values[i] = i == 0 ? first : first + (last - first) * ((double)i / (double)(count - 1));
    return values;
}

struct panel *page_add_panel(struct page *page, size_t columns, const char *title)
{
    assert(page->panel_count < MOST_PANELS);
    struct panel *panel = &page->panels[page->panel_count++];
    *panel = (struct panel){.title = title, .columns = columns, .height = 135};
    return panel;
}

void page_add_remark(struct page *page, const char *label, const char *text)
{
    assert(page->remark_count < MOST_REMARKS);
    page->remarks[page->remark_count++] = (struct remark){label, text};
}

void page_add_warning(struct page *page, const char *warning)
{
    if (page->warning_count < MOST_NOTES)
        page->warnings[page->warning_count++] = warning;
}

void page_add_note(struct page *page, const char *note)
{
    if (page->note_count < MOST_NOTES)
        page->notes[page->note_count++] = note;
}

void page_free(struct page *page)
{
    for (size_t i = 0; i < page->block_count; i++)
        free(page->blocks[i]);
    free(page->blocks);
    cdpp_window_free(page->window);
}
