#include "plot/plot.h"
#include "tool/context.h"
#include "tool/plot/panels.h"
#include "tool/registry.h"

#include <locale.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define MOST_DOTS 1e5
#define MOST_TEXT_DOTS 4000

typedef struct {
    sim_plot_options plot;
    int format; /* negative if it is left to the output */
    double panels, columns, most_dots;
    const char *image;
    sim_number_list range[2];
    sim_panel_rules rules;
} plot_values;

#define AT(member) SIM_AT(plot_values, member)

static const sim_param params[] = {
    {"format", SIM_PICTURE_FORMATS, "by default -o's extension, text on a terminal, or else svg",
     'f', AT(format), .absent = -1},
    {"mark", "COLUMN|none", "what colours show; by default type, or the first that suits",
     AT(plot.mark)},
    {"radius", "F", "draw points as circles of this radius, to scale", AT(rules.section.radius)},
    {"slice", "Z", "draw the section of a box at this z", AT(rules.section.slice), .absent = NAN},
    {"facet", "COLUMN", "a panel for each value of this column or key", AT(rules.facet)},
    {"image", "FILE", "draw over this image", AT(image)},
    {"subtract", "COLUMN|none", "subtract this from a table's curves; for L's envelope, theory",
     AT(plot.subtract)},
    {"title", "TEXT", "a title for the whole", AT(plot.title)},
    {"panel-title", "TEXT", "a title for the next panel; give one for each", AT(plot.titles),
     .repeats = true},
    {"x-label", "TEXT", "a name for the horizontal axis", AT(plot.label[0])},
    {"y-label", "TEXT", "a name for the vertical axis", AT(plot.label[1])},
    {"legend-title", "TEXT", "a heading for the legend", AT(plot.legend_title)},
    {"x-range", "LO,HI", "the ends of the horizontal axis", AT(range[0])},
    {"y-range", "LO,HI", "the ends of the vertical axis", AT(range[1])},
    {"panels", "N", "draw at most N", AT(panels), .preset = "16", .range = SIM_COUNT_FROM_1},
    {"columns", "N", "put N panels in a row", AT(columns), .range = SIM_COUNT_FROM_1},
    {"width", "W", "the greatest width, in points of 1/72 inch, or in characters", AT(plot.width),
     .range = SIM_POSITIVE},
    {"height", "H", "the greatest height, in the same units", AT(plot.height),
     .range = SIM_POSITIVE},
    {"dpi", "N", "pixels an inch, of PNG and of images", AT(plot.dpi), .preset = "200",
     .range = SIM_COUNT_FROM_1},
    {"dot", "D", "a dot's diameter, in points", AT(plot.dot), .range = SIM_POSITIVE},
    {"max-dots", "N",
     "draw more points as a density; by default " SIM_SPELL(MOST_DOTS) ", or " SIM_SPELL(
         MOST_TEXT_DOTS) " in text",
     AT(most_dots), .absent = NAN, .range = SIM_COUNT_FROM_0},
    {"no-axes", NULL, "leave out the axes", AT(plot.no_axes)},
    {"no-legend", NULL, "leave out the legend and the colour bars", AT(plot.no_legend)},
    {0},
};

static bool format_from_path(const char *path, int *format, sim_error *err)
{
    static const char extensions[][5] = {[SIM_SVG] = ".svg", ".png", ".pdf", ".txt"};
    const char *dot = path ? strrchr(path, '.') : NULL;
    if (!dot || strchr(dot, '/'))
        return true;
    for (*format = 0; *format < (int)SIM_COUNT(extensions); ++*format)
        if (strcasecmp(dot, extensions[*format]) == 0)
            return true;
    return sim_misuse(
        err, "there is no format for \"%.80s\"; use .svg, .png, .pdf or .txt, or give `format`",
        dot);
}

static bool configure(void *values, sim_call *call, sim_error *err)
{
    plot_values *given = values;
    given->plot.columns = (size_t)given->columns;
    for (int axis = 0; axis < 2; axis++) {
        const double *range = given->plot.range[axis] = given->range[axis].at;
        if (range && (given->range[axis].size != 2 || !(range[0] < range[1])))
            return sim_misuse(err, "`%c-range` must be two numbers, the lower first", 'x' + axis);
    }
    if (given->plot.dot > 72)
        return sim_misuse(err, "`dot` is in points, and can be at most 72");
    return (given->format >= 0 || format_from_path(call->common.output, &given->format, err)) &&
           (!given->image ||
            (given->plot.backdrop = sim_files_image(&call->files, given->image, err)));
}

/* Text fills the terminal, but for the line of the next prompt. */
static bool suit_output(sim_plot_options *plot, int format, const sim_writer *writer,
                        sim_error *err)
{
    const bool terminal = !writer->memory && isatty(writer->fd);
    plot->format = format >= 0 ? (sim_picture_format)format : terminal ? SIM_TEXT : SIM_SVG;
    if (terminal && (plot->format == SIM_PNG || plot->format == SIM_PDF))
        return sim_misuse(err, "that format is not for a terminal; name a file with -o");
    struct winsize size = {0};
    if (plot->format == SIM_TEXT && terminal && ioctl(writer->fd, TIOCGWINSZ, &size) == 0 &&
        size.ws_row > 2) {
        plot->width = plot->width > 0 ? plot->width : size.ws_col;
        plot->height = plot->height > 0 ? plot->height : size.ws_row - 2;
    }
    return true;
}

static bool draw(const void *values, const sim_context *context, sim_error *err)
{
    const plot_values *given = values;
    sim_plot_options plot = given->plot;
    if (!suit_output(&plot, given->format, context->writer, err))
        return false;
    const double most_dots = !isnan(given->most_dots)  ? given->most_dots
                             : plot.format == SIM_TEXT ? MOST_TEXT_DOTS
                                                       : MOST_DOTS;
    sim_panel_rules rules = given->rules;
    rules.panels = (size_t)given->panels;
    rules.most_dots = (size_t)most_dots;
    rules.section.scope = sim_call_scope(context->call);
    sim_exhibits exhibits = {0};
    sim_buffer picture = {0};
    const bool ok = sim_read_panels(context->input, &rules, &exhibits, err) &&
                    sim_plot(&exhibits, &plot, &picture, err) &&
                    sim_context_write(context, &picture, err);
    sim_exhibits_free(&exhibits);
    sim_buffer_free(&picture);
    return ok;
}

/* Labels and SVG are printed by the C library, and a program that calls libsim may have set a
 * locale with a decimal comma. */
static bool run(const void *values, const sim_context *context, sim_error *err)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
    if (!plain)
        return sim_out_of_memory(err);
    locale_t callers = uselocale(plain);
    const bool ok = draw(values, context, err);
    uselocale(callers);
    freelocale(plain);
    return ok;
}

const sim_tool sim_ppplot_tool = {
    .name = "ppplot",
    .summary = "Draw records, summary functions or envelopes.",
    .example = "rthomas 10 0.03 10 -w unit | ppplot -o thomas.png",
    .kind = SIM_FILTER,
    .omits = SIM_RANDOMNESS | SIM_REPLICATES | SIM_FORMATS,
    .size = sizeof(plot_values),
    .params = params,
    .configure = configure,
    .run = run,
};
