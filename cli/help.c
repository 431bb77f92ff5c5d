#include "help.h"

#include "commands/commands.h"
#include "output.h"

#include <string.h>

#define PURPOSE "learn determinantal point processes from point patterns"

void print_overview(FILE *stream)
{
    fputs("cdpp: " PURPOSE "\n\nUsage: cdpp COMMAND [ARGUMENT...]\n\n", stream);
    for (const struct command *const *command = commands; *command; command++)
        fprintf(stream, "  %-8s %s\n", (*command)->name, (*command)->summary);
    fputs("\n  cdpp COMMAND --help   a command's options"
          "\n  cdpp --version        the release"
          "\n  cdpp --manual         the manual page, for man -l -"
          "\n\nTo start: cdpp fit points.csv --window 0,1,0,1 -o points.cdpp\n",
          stream);
}

static void name_flag(const struct flag *flag, char *name, size_t size)
{
    snprintf(name, size, "%s--%s%s%s", flag->letter ? (char[]){'-', flag->letter, ',', ' ', 0} : "",
             flag->name, flag->value ? " " : "", flag->value ? flag->value : "");
}

void print_help(const struct command *command)
{
    enum {
        INDENT = 26
    };
    printf("Usage: cdpp %s %s\n\n", command->name, command->usage);
    print_wrapped(0, command->description);
    puts("\nOptions:");
    const struct flag *flag;
    for (size_t i = 0; (flag = command_flag(command, i)); i++) {
        char name[128];
        name_flag(flag, name, sizeof name);
        if (strlen(name) + 4 > INDENT)
            printf("  %s\n%*s", name, INDENT, "");
        else
            printf("  %-*s", INDENT - 2, name);
        print_wrapped(INDENT, flag->help);
    }
}

static void print_roff(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    for (; *text; text++)
        fputs(*text == '-' ? "\\-" : *text == '|' ? "|\\:" : (char[]){*text, 0}, stdout);
    fputs(after, stdout);
}

static void print_roff_flags(const struct flag *flag)
{
    for (; flag && flag->name; flag++) {
        char name[128];
        name_flag(flag, name, sizeof name);
        print_roff(".TP\n\\fB", name, "\\fR\n");
        print_roff("\\&", flag->help, "\n");
    }
}

static void print_roff_command(const struct command *command)
{
    printf(".SS \"cdpp %s ", command->name);
    print_roff("", command->usage, "\"\n");
    print_roff("", command->description, "\n");
    bool reads_patterns = false;
    for (size_t i = 0; i < FLAG_TABLES; i++) {
        reads_patterns |= command->flags[i] == pattern_flags;
        if (command->flags[i] != pattern_flags)
            print_roff_flags(command->flags[i]);
    }
    if (reads_patterns)
        puts(".PP\nIt also takes the options under READING PATTERNS.");
}

void print_manual(void)
{
    printf(".TH CDPP 1 \"\" \"cdpp %s\" \"User Commands\"\n.nh\n.ad l\n"
           ".SH NAME\ncdpp \\- " PURPOSE "\n"
           ".SH SYNOPSIS\n.B cdpp\n.IR \"COMMAND \" [ ARGUMENT ...]\n.br\n"
           ".BR \"cdpp \\-\\-help\" \" | \" \\-\\-version \" | \" \\-\\-manual\n"
           ".SH DESCRIPTION\n"
           "A determinantal point process (DPP) describes points that repel each other. cdpp fits "
           "one to point patterns, and then scores, evaluates, simulates, tests and draws it. "
           "Results go to standard output; warnings, errors and progress go to standard error.\n"
           ".SH COMMANDS\n",
           cdpp_version());
    for (const struct command *const *command = commands; *command; command++)
        print_roff_command(*command);
    puts(".SH \"READING PATTERNS\"\n"
         "A FILE is a table, WKT or GeoJSON; or, where GDAL is installed, a shapefile, a "
         "GeoPackage or an xlsx workbook. "
         "It may be gzipped, and \\- is standard input. FILE:NAME chooses a layer, a sheet or an "
         "image's band. It is one pattern, unless "
         "it has a pattern column. The separator, header, decimal mark and coordinates are found "
         "from the file; where they are in doubt, cdpp stops and says which option settles it.");
    print_roff_flags(pattern_flags);
    puts(".SH \"COMMON OPTIONS\"");
    print_roff_flags(common_flags);
    puts(".SH ENVIRONMENT\n"
         ".TP\n.B CDPP_GDAL\nThe path of GDAL's shared library, if it is not found by its name.\n"
         ".TP\n.B CDPP_NO_RESTART\nIf set and not empty, acts as \\-\\-no\\-restart.\n"
         ".TP\n.B OPENBLAS_CORETYPE\nIf set, names the kernels that OpenBLAS runs, and cdpp never "
         "starts again.\n"
         ".TP\n.B TMPDIR\nWhere a fit is kept if it cannot be saved where it was meant to be.\n"
         ".SH \"EXIT STATUS\"\n0 for success, 1 for a failure, 2 for wrong usage.\n"
         ".SH EXAMPLES\n.nf");
    print_roff("",
               "cdpp fit trees.csv --window plot.geojson --where species=oak -o oak.cdpp\n"
               "cdpp fit trees.shp --window survey.gpkg:plot --covariate height=dem.tif\n"
               "cdpp check oak.cdpp trees.csv --where species=oak\n"
               "cdpp eval oak.cdpp --what pcf --grid 50\n"
               "cdpp sample oak.cdpp -n 10 --seed 7\n",
               ".fi\n");
}
