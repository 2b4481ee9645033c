/* Reading a result of ppfit: its member "model", and the intensity that it describes. This needs
 * none of GSL, FFTW and cJSON. */
#ifndef SIM_TOOL_FIT_FITTED_INTENSITY_H
#define SIM_TOOL_FIT_FITTED_INTENSITY_H

#include "field/field.h"
#include "io/json/scanner.h"
#include "tool/files.h"

bool sim_is_fit(const sim_record *record);

/* The fitted first-order intensity, as a field of x and y that lasts as long as `files`, and is 0
 * on missing pixels. It fails for a fit of NA, and for a Gibbs model, whose intensity has no closed
 * form; and it warns of a fit that is unsound.
 *
 * `path` is the fit's own file, beside which its images are sought too, or NULL. The bindings of
 * `given`, which may be NULL, replace the fit's own of the same names. */
const sim_field *sim_fitted_intensity(const sim_record *fit, const char *path,
                                      const sim_scope *given, sim_files *files, sim_error *err);

/* The rest is for ppfit and rfitted. */

/* A member of the fit's model, or NULL. */
sim_json sim_fitted_member(const sim_record *fit, const char *name);
/* The same, but if it is absent the error says why. If it is there, an unsound fit is warned of. */
sim_json sim_fitted_require(const sim_record *fit, const char *name, sim_error *err);
/* The intensity as an expression, in the arena; or NULL. */
const char *sim_fitted_formula(const sim_record *fit, sim_arena *arena, sim_error *err);
/* The constants and images that the fit's expressions name. They last as long as `files`. */
bool sim_fitted_names(const sim_record *fit, const char *path, const sim_scope *given,
                      sim_files *files, sim_scope *names, sim_error *err);

/* Appends a record's keys or number and a colon, if it has either, to start a message. */
void sim_put_pattern_name(sim_buffer *out, const sim_record *record);

/* A hash of an image's frame and pixels, in hexadecimal. It is written to `text`, and returned. */
const char *sim_image_checksum(const sim_image *image, char text[static 17]);

#endif
