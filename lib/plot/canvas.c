#include "plot/canvas.h"

#include <cairo/cairo-pdf.h>
#include <cairo/cairo-svg.h>

#define FONT "DejaVu Sans"
#define FONT_SIZE 8.5
#define POINTS_PER_INCH 72
#define MOST_PIXELS 16384  /* a side, of a PNG or of text */
#define MOST_SAMPLES 8192  /* a side, of the images within SVG and PDF */
#define MOST_POINTS 100000 /* a side, of SVG and PDF */
#define CAIRO_ROOM (16 << 20)

static cairo_status_t collect(void *closure, const unsigned char *bytes, unsigned size)
{
    sim_buffer *out = closure;
    sim_buffer_add(out, (const char *)bytes, size);
    return out->failed ? CAIRO_STATUS_NO_MEMORY : CAIRO_STATUS_SUCCESS;
}

/* Without hinting, text has one width in every format. */
static void choose_font(cairo_t *cairo)
{
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(cairo, FONT, CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, FONT_SIZE);
}

static void take_surface(sim_canvas *canvas, cairo_surface_t *surface)
{
    cairo_destroy(canvas->cairo);
    canvas->cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_set_fill_rule(canvas->cairo, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_ROUND);
    if (sim_canvas_is_text(canvas))
        cairo_set_antialias(canvas->cairo, CAIRO_ANTIALIAS_NONE);
    else
        choose_font(canvas->cairo);
}

bool sim_canvas_has_room(sim_error *err)
{
    return sim_has_room(CAIRO_ROOM, err);
}

void sim_canvas_open(sim_canvas *canvas, sim_picture_format format, double dpi, sim_buffer *out)
{
    *canvas =
        (sim_canvas){format, .em = format == SIM_TEXT ? SIM_CELL_HEIGHT : 1.3 * FONT_SIZE,
                     .resolution = format == SIM_TEXT ? 1 : dpi / POINTS_PER_INCH, .out = out};
    take_surface(canvas, cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1));
}

static cairo_surface_t *undated_pdf(sim_buffer *out, double width, double height)
{
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(collect, out, width, height);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    return surface;
}

static void set_translucent(const sim_canvas *canvas, sim_colour colour, double alpha)
{
    cairo_set_source_rgba(canvas->cairo, (colour.rgb >> 16) / 255.0,
                          (colour.rgb >> 8 & 0xff) / 255.0, (colour.rgb & 0xff) / 255.0, alpha);
}

static void set_colour(const sim_canvas *canvas, sim_colour colour)
{
    set_translucent(canvas, colour, 1);
}

bool sim_canvas_begin(sim_canvas *canvas, double width, double height, sim_error *err)
{
    width = ceil(width - 1e-6);
    height = ceil(height - 1e-6);
    if (canvas->format == SIM_SVG || canvas->format == SIM_PDF) {
        if (!(sim_max(width, height) <= MOST_POINTS))
            return sim_misuse(
                err, "the picture would be %.0f by %.0f points, but the limit is %d a side", width,
                height, MOST_POINTS);
        canvas->resolution = sim_min(canvas->resolution, MOST_SAMPLES / sim_max(width, height));
    }
    const double columns = round(width * canvas->resolution),
                 rows = round(height * canvas->resolution);
    if (!(sim_max(columns, rows) <= MOST_PIXELS))
        return sim_misuse(err,
                          "the picture would be %.0f by %.0f pixels, but the limit is %d a side",
                          columns, rows, MOST_PIXELS);
    if (sim_canvas_is_text(canvas)) {
        take_surface(canvas, cairo_image_surface_create(CAIRO_FORMAT_A8, (int)columns, (int)rows));
        return sim_screen_init(&canvas->screen, (size_t)columns, (size_t)rows, err);
    }
    if (canvas->format == SIM_PNG) {
        take_surface(canvas,
                     cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)columns, (int)rows));
        cairo_scale(canvas->cairo, canvas->resolution, canvas->resolution);
    } else {
        take_surface(canvas, canvas->format == SIM_PDF ? undated_pdf(canvas->out, width, height)
                                                       : cairo_svg_surface_create_for_stream(
                                                             collect, canvas->out, width, height));
    }
    if (!sim_canvas_has_room(err))
        return false;
    set_colour(canvas, SIM_WHITE);
    cairo_paint(canvas->cairo);
    return true;
}

static const char *encode(sim_canvas *canvas, const sim_caption *caption, bool xml)
{
    canvas->scratch.size = 0;
    sim_caption_put(&canvas->scratch, caption, xml);
    return sim_buffer_string(&canvas->scratch);
}

/* Puts the captions, as text elements, before the closing tag of cairo's SVG. */
static void insert_captions(sim_canvas *canvas)
{
    sim_buffer *out = canvas->out;
    const char *svg = sim_buffer_string(out), *end = strrchr(svg, '<');
    out->size = end ? (size_t)(end - svg) : 0;
    sim_buffer_printf(out, "<g font-family=\"" FONT ", Verdana, sans-serif\" font-size=\"%g\">\n",
                      FONT_SIZE);
    sim_buffer_add(out, canvas->captions.bytes, canvas->captions.size);
    sim_buffer_put(out, "</g>\n</svg>\n");
}

bool sim_canvas_finish(sim_canvas *canvas, sim_error *err)
{
    cairo_surface_t *surface = cairo_get_target(canvas->cairo);
    cairo_status_t status = cairo_status(canvas->cairo);
    if (!sim_canvas_has_room(err))
        return false;
    if (canvas->lacking.size > 0)
        sim_warn(err, "the font, " FONT ", lacks %s; SVG leaves the choice of font to its viewer",
                 encode(canvas, &canvas->lacking, false));
    cairo_surface_flush(surface);
    if (!status && canvas->format == SIM_PNG)
        status = cairo_surface_write_to_png_stream(surface, collect, canvas->out);
    if (!status && sim_canvas_is_text(canvas))
        sim_screen_print(&canvas->screen, cairo_image_surface_get_data(surface),
                         (size_t)cairo_image_surface_get_stride(surface), canvas->out);
    cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    if (status)
        return sim_fail(err, "cannot draw: %s", cairo_status_to_string(status));
    if (canvas->format == SIM_SVG)
        insert_captions(canvas);
    return sim_buffer_check(&canvas->captions, err) && sim_buffer_check(&canvas->scratch, err) &&
           sim_buffer_check(canvas->out, err);
}

void sim_canvas_free(sim_canvas *canvas)
{
    cairo_destroy(canvas->cairo);
    sim_buffer_free(&canvas->captions);
    sim_buffer_free(&canvas->scratch);
    free(canvas->screen.cells);
}

double sim_canvas_measure(sim_canvas *canvas, const sim_caption *caption)
{
    if (sim_canvas_is_text(canvas))
        return (double)caption->size * SIM_CELL_WIDTH;
    cairo_text_extents_t extents;
    cairo_text_extents(canvas->cairo, encode(canvas, caption, false), &extents);
    return extents.x_advance;
}

void sim_canvas_fit(sim_canvas *canvas, sim_caption *caption, double width)
{
    while (caption->size > 1 && sim_canvas_measure(canvas, caption) > width)
        sim_caption_shorten(caption, caption->size - 1);
}

static void note_lacking_letters(sim_canvas *canvas, const sim_caption *caption)
{
    enum { MOST_NAMED = 12 };
    sim_caption *lacking = &canvas->lacking;
    cairo_glyph_t *glyphs = NULL;
    int count = 0;
    cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(canvas->cairo), 0, 0,
                                     encode(canvas, caption, false), -1, &glyphs, &count, NULL,
                                     NULL, NULL);
    for (size_t i = 0; i < sim_min_size((size_t)count, caption->size); i++) {
        bool known = glyphs[i].index != 0 || lacking->size == MOST_NAMED;
        for (size_t k = 0; k < lacking->size; k++)
            known |= lacking->at[k] == caption->at[i];
        if (!known)
            lacking->at[lacking->size++] = caption->at[i];
    }
    cairo_glyph_free(glyphs);
}

void sim_canvas_write(sim_canvas *canvas, sim_point place, sim_alignment alignment,
                      const sim_caption *caption)
{
    static const char anchors[][8] = {"start", "middle", "end", "middle"};
    static const double shares[] = {0, 0.5, 1, 0.5};
    const bool vertical = alignment == SIM_VERTICAL;
    const double lead = shares[alignment] * sim_canvas_measure(canvas, caption);
    const double baseline = 0.36 * FONT_SIZE;
    if (caption->size == 0)
        return;
    if (sim_canvas_is_text(canvas)) {
        sim_screen_write(&canvas->screen, (sim_point){place.x - lead, place.y}, caption);
    } else if (canvas->format == SIM_SVG) {
        sim_buffer_printf(
            &canvas->captions,
            "<text transform=\"translate(%.2f %.2f)%s\" y=\"%.2f\" text-anchor=\"%s\">%s</text>\n",
            place.x, place.y, vertical ? " rotate(-90)" : "", baseline, anchors[alignment],
            encode(canvas, caption, true));
    } else {
        note_lacking_letters(canvas, caption);
        cairo_save(canvas->cairo);
        set_colour(canvas, SIM_BLACK);
        cairo_translate(canvas->cairo, place.x, place.y);
        cairo_rotate(canvas->cairo, vertical ? -SIM_PI / 2 : 0);
        cairo_move_to(canvas->cairo, -lead, baseline);
        cairo_show_text(canvas->cairo, encode(canvas, caption, false));
        cairo_new_path(canvas->cairo);
        cairo_restore(canvas->cairo);
    }
}

void sim_canvas_stroke(sim_canvas *canvas, sim_colour colour, double width, bool dashed)
{
    const bool text = sim_canvas_is_text(canvas);
    const double dashes[] = {text ? 0.5 : 3.5, text ? 3 : 2.8};
    set_colour(canvas, colour);
    cairo_set_line_width(canvas->cairo, text ? 1.01 : width);
    cairo_set_dash(canvas->cairo, dashes, dashed ? 2 : 0, 0);
    cairo_stroke(canvas->cairo);
}

void sim_canvas_hairline(sim_canvas *canvas)
{
    if (sim_canvas_is_text(canvas))
        cairo_new_path(canvas->cairo);
    else
        sim_canvas_stroke(canvas, SIM_BLACK, 0.5, false);
}

static void shade_path(sim_canvas *canvas, unsigned glyph)
{
    sim_point lo, hi;
    cairo_path_extents(canvas->cairo, &lo.x, &lo.y, &hi.x, &hi.y);
    for (size_t cell = 0; glyph && cell < sim_screen_size(&canvas->screen); cell++) {
        const sim_point p = sim_screen_centre(&canvas->screen, cell);
        if (p.x >= lo.x && p.x <= hi.x && p.y >= lo.y && p.y <= hi.y &&
            cairo_in_clip(canvas->cairo, p.x, p.y) && cairo_in_fill(canvas->cairo, p.x, p.y))
            canvas->screen.cells[cell].under = glyph;
    }
    cairo_new_path(canvas->cairo);
}

void sim_canvas_fill(sim_canvas *canvas, sim_colour colour)
{
    set_colour(canvas, colour);
    if (sim_canvas_is_text(canvas))
        shade_path(canvas, colour.glyph);
    else
        cairo_fill(canvas->cairo);
}

void sim_canvas_tint(sim_canvas *canvas, sim_colour colour)
{
    set_translucent(canvas, colour, 0.6);
    cairo_fill_preserve(canvas->cairo);
}

/* Traces a symbol's polygon or star, with the area of a disc of this radius. */
static void trace_polygon(cairo_t *cairo, sim_point place, double radius, unsigned shape)
{
    static const struct {
        int sides;
        double turn;  /* from the top to a corner, in sides */
        double inner; /* the distance of every other corner, as a share of the rest's */
    } shapes[SIM_SHAPES] = {{0},         {3, 0, 1},   {4, 0.5, 1},  {4, 0, 1},
                            {3, 0.5, 1}, {8, 1, 0.4}, {10, 0, 0.45}};
    const double step = 2 * SIM_PI / shapes[shape].sides, inner = shapes[shape].inner;
    for (int i = 0; i < shapes[shape].sides; i++) {
        const double angle = step * (i + shapes[shape].turn);
        const double reach = radius * sqrt(step / sin(step) / inner) * (i % 2 ? inner : 1);
        cairo_line_to(cairo, place.x + reach * sin(angle), place.y - reach * cos(angle));
    }
}

void sim_canvas_trace_dot(sim_canvas *canvas, sim_point place)
{
    cairo_move_to(canvas->cairo, place.x, place.y);
    cairo_rel_line_to(canvas->cairo, 0.01, 0);
}

void sim_canvas_symbol(sim_canvas *canvas, sim_point place, double radius, sim_colour colour)
{
    if (sim_canvas_is_text(canvas)) {
        sim_screen_mark(&canvas->screen, place, colour.glyph);
    } else if (colour.shape) {
        trace_polygon(canvas->cairo, place, radius, colour.shape);
        sim_canvas_fill(canvas, colour);
    } else {
        sim_canvas_trace_dot(canvas, place);
        sim_canvas_stroke(canvas, colour, 2 * radius, false);
    }
}

static double sample(const sim_image *image, double across, double down)
{
    const size_t row = sim_bin((1 - down) * (double)image->size[1], image->size[1]);
    return image
        ->value[row * image->size[0] + sim_bin(across * (double)image->size[0], image->size[0])];
}

static void shade_image(sim_canvas *canvas, sim_frame frame, const sim_image *image,
                        const sim_scale *scale)
{
    for (size_t cell = 0; cell < sim_screen_size(&canvas->screen); cell++) {
        const sim_point p = sim_screen_centre(&canvas->screen, cell);
        const double across = (p.x - frame.left) / frame.width,
                     down = (p.y - frame.top) / frame.height;
        const double value = sample(image, across, down);
        if (sim_min(across, down) >= 0 && sim_max(across, down) <= 1 && !isnan(value) &&
            cairo_in_clip(canvas->cairo, p.x, p.y))
            canvas->screen.cells[cell].under = sim_palette_value(scale, value).glyph;
    }
}

/* Viewers blur an image that they enlarge, so it is sampled at the canvas's resolution. Only what
 * shows is sampled, as the frame may be far larger. */
static void paint_image(sim_canvas *canvas, sim_frame frame, const sim_image *image,
                        const sim_scale *scale, sim_frame shown, cairo_surface_t *pixels)
{
    const int columns = cairo_image_surface_get_width(pixels),
              rows = cairo_image_surface_get_height(pixels);
    unsigned char *line = cairo_image_surface_get_data(pixels);
    for (int row = 0; row < rows; row++, line += cairo_image_surface_get_stride(pixels)) {
        const double down =
            (shown.top + (row + 0.5) / rows * shown.height - frame.top) / frame.height;
        for (int column = 0; column < columns; column++) {
            const double x = shown.left + (column + 0.5) / columns * shown.width;
            const double value = sample(image, (x - frame.left) / frame.width, down);
            const uint32_t argb =
                isnan(value) ? 0 : 0xff000000U | sim_palette_value(scale, value).rgb;
            memcpy(line + sizeof argb * (size_t)column, &argb, sizeof argb);
        }
    }
    cairo_surface_mark_dirty(pixels);
    cairo_save(canvas->cairo);
    cairo_translate(canvas->cairo, shown.left, shown.top);
    cairo_scale(canvas->cairo, shown.width / columns, shown.height / rows);
    cairo_set_source_surface(canvas->cairo, pixels, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(canvas->cairo), CAIRO_FILTER_NEAREST);
    cairo_paint(canvas->cairo);
    cairo_restore(canvas->cairo);
}

bool sim_canvas_image(sim_canvas *canvas, sim_frame frame, const sim_image *image,
                      const sim_scale *scale, sim_error *err)
{
    if (sim_canvas_is_text(canvas)) {
        shade_image(canvas, frame, image, scale);
        return true;
    }
    sim_point lo, hi;
    cairo_clip_extents(canvas->cairo, &lo.x, &lo.y, &hi.x, &hi.y);
    sim_frame shown = {sim_max(frame.left, lo.x), sim_max(frame.top, lo.y)};
    shown.width = sim_min(frame.left + frame.width, hi.x) - shown.left;
    shown.height = sim_min(frame.top + frame.height, hi.y) - shown.top;
    if (!(sim_min(shown.width, shown.height) > 0.01))
        return true;
    cairo_surface_t *pixels =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)ceil(shown.width * canvas->resolution),
                                   (int)ceil(shown.height * canvas->resolution));
    const bool ok =
        cairo_surface_status(pixels) ? sim_out_of_memory(err) : sim_canvas_has_room(err);
    if (ok)
        paint_image(canvas, frame, image, scale, shown, pixels);
    cairo_surface_destroy(pixels);
    return ok;
}
