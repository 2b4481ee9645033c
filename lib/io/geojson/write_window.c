/* Writes a window for any of the JSON formats, as a GeoJSON polygon or as one of our own kinds.
 * It always has all its digits. */
#include "core/cpu.h"
#include "io/number/number.h"
#include "io/writers.h"

static void put_pair(sim_buffer *out, const char *before, double a, double b)
{
    sim_buffer_put(out, before);
    sim_buffer_char(out, '[');
    sim_buffer_number(out, a);
    sim_buffer_char(out, ',');
    sim_buffer_number(out, b);
    sim_buffer_char(out, ']');
}

static void put_ranges(sim_buffer *out, const double *lo, const double *hi)
{
    put_pair(out, "\"xrange\":", lo[0], hi[0]);
    put_pair(out, ",\"yrange\":", lo[1], hi[1]);
}

void sim_put_json_frame(sim_buffer *out, const sim_image *image)
{
    put_ranges(out, image->lo, image->hi);
    put_pair(out, ",\"dim\":", (double)image->size[0], (double)image->size[1]);
}

/* Appends up to half a strip of a ring's vertices from number `first` on, each followed by a comma.
 * Number `size` closes the ring. */
static void put_vertices(sim_buffer *out, const sim_point *ring, size_t size, size_t first,
                         sim_path path)
{
    const size_t count = sim_min_size(size + 1 - first, SIM_STRIP / 2);
    double values[SIM_STRIP];
    memcpy(values + 2 * (count - 1), ring + (first + count > size ? 0 : first + count - 1),
           sizeof *ring);
    memcpy(values, ring + first, (count - 1) * sizeof *ring);
    sim_strip strip;
    SIM_ON_PATH(path, sim_print_strip, values, 2 * count, &strip);
    char *const start = sim_buffer_room(out, 2 * count * (SIM_NUMBER_ROOM + 2)), *at = start;
    for (size_t i = 0; at && i < 2 * count; i++) {
        *at = '[';
        at += i % 2 == 0;
        const size_t length = path == SIM_PLAIN_PATH ? 0 : sim_strip_copy(&strip, i, at);
        at = length ? at + length : sim_print_shortest(at, values[i]);
        *at = ']';
        at += i % 2;
        *at++ = ',';
    }
    out->size += start ? (size_t)(at - start) : 0;
}

void sim_put_json_shape(sim_buffer *out, const sim_shape *shape, sim_path path)
{
    const size_t count = shape->rings.size;
    const bool many = count > 0 && sim_shape_part_end(shape, 0) < count;
    sim_buffer_put(out, many ? "{\"type\":\"MultiPolygon\",\"coordinates\":[["
                             : "{\"type\":\"Polygon\",\"coordinates\":[");
    for (size_t r = 0; r < count; r++) {
        const sim_ring ring = shape->rings.at[r];
        sim_buffer_put(out, r == 0 ? "[" : ring.hole ? ",[" : "],[[");
        const sim_point *v = shape->vertices.at + ring.first;
        for (size_t done = 0; done <= ring.size; done += SIM_STRIP / 2)
            put_vertices(out, v, ring.size, done, path);
        out->size -= !out->failed;
        sim_buffer_char(out, ']');
    }
    sim_buffer_put(out, many ? "]]}" : "]}");
}

static void put_mask(sim_buffer *out, const sim_image *mask)
{
    sim_buffer_put(out, "{\"type\":\"mask\",");
    sim_put_json_frame(out, mask);
    sim_buffer_put(out, ",\"runs\":[");
    size_t length = 0;
    bool inside = false;
    for (size_t row = mask->size[1]; row-- > 0;)
        for (size_t column = 0; column < mask->size[0]; column++, length++)
            if (!isnan(mask->value[row * mask->size[0] + column]) != inside) {
                sim_buffer_printf(out, "%zu,", length);
                length = 0;
                inside = !inside;
            }
    sim_buffer_printf(out, "%zu]}", length);
}

void sim_put_json_window(sim_buffer *out, const sim_window *window)
{
    if (!window) {
        sim_buffer_put(out, "null");
    } else if (window->kind == SIM_POLYGON) {
        sim_put_json_shape(out, &window->shape, sim_cpu_path());
    } else if (window->kind == SIM_MASK) {
        put_mask(out, window->mask);
    } else if (window->kind == SIM_DISC) {
        put_pair(out, "{\"type\":\"disc\",\"centre\":", window->centre.x, window->centre.y);
        sim_buffer_put(out, ",\"radius\":");
        sim_buffer_number(out, window->radius);
        sim_buffer_char(out, '}');
    } else if (window->dim == 2) {
        sim_buffer_put(out, "{\"type\":\"rectangle\",");
        put_ranges(out, window->lo, window->hi);
        sim_buffer_char(out, '}');
    } else {
        for (size_t axis = 0; axis < window->dim; axis++)
            put_pair(out, axis ? "," : "{\"type\":\"box\",\"ranges\":[", window->lo[axis],
                     window->hi[axis]);
        sim_buffer_put(out, "]}");
    }
}
