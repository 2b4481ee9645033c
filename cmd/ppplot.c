#include "cli/panels.h"
#include "cli/session.h"
#include "plot/plot.h"

#include <strings.h>
#include <sys/ioctl.h>
#include <unistd.h>

static sim_plot_options plot = {.dpi = 200};
static int format = -1;
static double panels = 16, columns, most_dots;
static const char *image;

static const cli_option options[] = {
    {"format", SIM_PICTURE_FORMATS, "default -o's extension, text on a terminal, or else svg", 'f',
     .choice = &format},
    {"mark", "COLUMN|none", "what colours show; default type, or the first that suits",
     .text = &plot.mark},
    {"image", "FILE", "draw over this image", .text = &image},
    {"subtract", "COLUMN|none", "take this from a table's curves; for L's envelope, theory",
     .text = &plot.subtract},
    {"title", "TEXT", "a title for the whole", .text = &plot.title},
    {"panel-title", "TEXT", "a title for the next panel; give one for each",
     .repeat = &plot.titles},
    {"panels", "N", "draw at most N; default 16", .number = &panels, .range = CLI_COUNT_FROM_1},
    {"columns", "N", "put N panels in a row", .number = &columns, .range = CLI_COUNT_FROM_1},
    {"width", "W", "at most, in points of 1/72 inch, or in characters", .number = &plot.width,
     .range = CLI_POSITIVE},
    {"height", "H", "likewise", .number = &plot.height, .range = CLI_POSITIVE},
    {"dpi", "N", "pixels an inch, of PNG and of images; default 200", .number = &plot.dpi,
     .range = CLI_COUNT_FROM_1},
    {"dot", "D", "a dot's diameter, in points", .number = &plot.dot, .range = CLI_POSITIVE},
    {"max-dots", "N", "draw more points as a density; default 1e5, or 4000 in text",
     .number = &most_dots, .range = CLI_COUNT},
    {"no-axes", NULL, "leave out the axes", .flag = &plot.no_axes},
    {"no-legend", NULL, "leave out the legend and the colour bars", .flag = &plot.no_legend},
    {0},
};

static bool configure(cli_session *session, sim_error *err)
{
    (void)session;
    static const char extensions[][5] = {[SIM_SVG] = ".svg", ".png", ".pdf", ".txt"};
    const char *path = cli_common.output, *dot = path ? strrchr(path, '.') : NULL;
    if (plot.dot > 72)
        return sim_misuse(err, "--dot is in points, and can be at most 72");
    if (format >= 0 || !dot || strchr(dot, '/'))
        return true;
    for (format = 0; format < (int)SIM_COUNT(extensions); format++)
        if (strcasecmp(dot, extensions[format]) == 0)
            return true;
    return sim_misuse(
        err, "there is no format for \"%.80s\"; use .svg, .png, .pdf or .txt, or give -f", dot);
}

/* Text fills the terminal, but for the line of the next prompt. */
static bool suit_output(int fd, sim_error *err)
{
    const bool terminal = isatty(fd);
    plot.format = format >= 0 ? (sim_picture_format)format : terminal ? SIM_TEXT : SIM_SVG;
    if (terminal && (plot.format == SIM_PNG || plot.format == SIM_PDF))
        return sim_misuse(err, "that format is not for a terminal; name a file with -o");
    struct winsize size = {0};
    if (plot.format == SIM_TEXT && terminal && ioctl(fd, TIOCGWINSZ, &size) == 0 &&
        size.ws_row > 2) {
        plot.width = plot.width > 0 ? plot.width : size.ws_col;
        plot.height = plot.height > 0 ? plot.height : size.ws_row - 2;
    }
    return true;
}

static bool run(cli_session *session, sim_error *err)
{
    const sim_writer *writer = &session->outputs[0].writer;
    if (!suit_output(writer->fd, err) ||
        (image && !(plot.backdrop = cli_image(session, image, err))))
        return false;
    if (!cli_given(session, "max-dots"))
        most_dots = plot.format == SIM_TEXT ? 4000 : 1e5;
    plot.columns = (size_t)columns;
    cli_records records = {0};
    sim_buffer picture = {0};
    const bool ok =
        cli_read_panels(&session->input, (size_t)panels, (size_t)most_dots, &records, err) &&
        sim_plot(records.at, records.size, &plot, &picture, err) &&
        sim_writer_bytes(writer, picture.bytes, picture.size, err);
    cli_records_free(&records);
    sim_buffer_free(&picture);
    return ok;
}

static const cli_tool tool = {
    .name = "ppplot",
    .summary = "Draw records, summary functions or envelopes.",
    .example = "rthomas 10 0.03 10 -w unit | ppplot -o thomas.png",
    .kind = CLI_FILTER,
    .omits = CLI_RANDOM | CLI_REPLICATES | CLI_FORMATS | CLI_DEFINES,
    .options = {options},
    .configure = configure,
    .run = run,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
