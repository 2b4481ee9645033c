/* Data in memory, through sim.h: patterns, windows and images in, and columns out. */
#include "sim.h"
#include "support/check.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static sim_problem problem;

#define OK(call) CHECK(call, "%s", problem.message)

static void refused(bool failed, const char *reason)
{
    CHECK(failed && strstr(problem.message, reason), "expected \"%s\", not \"%s\"", reason,
          problem.message);
}

static sim_command *command_for(const char *tool)
{
    sim_command *command = sim_command_new(sim_tool_find(tool, &problem), &problem);
    OK(command);
    return command;
}

static sim_result *run(const sim_command *command, sim_data *input)
{
    sim_process *process = sim_process_new(command, &input, input != NULL, &problem);
    OK(process);
    sim_result *result = sim_process_run(process, 1, 1, &problem);
    OK(result);
    sim_process_free(process);
    return result;
}

static sim_data *trees(void)
{
    const double x[] = {0.5, 1.5, 1.75}, y[] = {0.5, 0.5, 0.25}, height[] = {3, NAN, 5};
    sim_data *data = sim_data_points(3, 2, (const double *[]){x, y}, &problem);
    sim_data *window = sim_data_window("POLYGON((0 0,2 0,2 1,0 2,0 0))", &problem);
    OK(data && window && sim_data_set_window(data, window, &problem) &&
       sim_data_add_numbers(data, "height", height, &problem) &&
       sim_data_add_text(data, "type", (const char *[]){"oak", "ash", NULL}, &problem));
    sim_data_free(window);
    return data;
}

static void thins_by_an_image(void)
{
    sim_data *data = trees();
    sim_data *image =
        sim_data_image(2, 1, (const double[]){0, 2, 0, 2}, (const double[]){0, 1}, &problem);
    sim_command *command = command_for("rthin");
    OK(sim_command_set_data(command, "p", image, &problem));
    sim_result *result = run(command, data);
    const sim_data *kept = sim_result_data(result, NULL, 0);
    CHECK(sim_data_rows(kept) == 2 && sim_data_columns(kept) == 4 && sim_data_area(kept) == 3,
          "the shape is wrong");
    CHECK(sim_data_numbers(kept, 0)[1] == 1.75 && isnan(sim_data_numbers(kept, 2)[0]) &&
              sim_data_numbers(kept, 2)[1] == 5,
          "the numbers are wrong");
    CHECK(strcmp(sim_data_column_name(kept, 3), "type") == 0 &&
              strcmp(sim_data_text(kept, 3, 0), "ash") == 0 && !sim_data_text(kept, 3, 1) &&
              !sim_data_numbers(kept, 4),
          "the text is wrong");
    sim_result_free(result);

    OK(sim_command_define_image(command, "v", image, &problem) &&
       sim_command_set(command, "p", "1 - v", &problem));
    result = run(command, data);
    CHECK(sim_data_rows(sim_result_data(result, NULL, 0)) == 1,
          "the second value did not replace the first");
    refused(!sim_data_set_window(image, data, &problem), "in use");

    OK(sim_command_set(command, "window", "unit", &problem));
    refused(!sim_process_new(command, &data, 1, &problem), "`outside` drop");
    refused(!sim_process_new(command, NULL, 0, &problem), "needs an input");
    sim_result_free(result);
    sim_command_free(command);
    sim_data_free(image);
    sim_data_free(data);
}

static void gives_by_products(void)
{
    sim_data *parents = trees();
    sim_command *command = command_for("rthomas");
    OK(sim_command_set_data(command, "parents", parents, &problem) &&
       sim_command_set_number(command, "scale", 0.01, &problem) &&
       sim_command_set(command, "mu", "50", &problem) &&
       sim_command_set(command, "save-parents", "true", &problem) &&
       sim_command_set(command, "save-lambda", "TRUE", &problem) &&
       sim_command_set(command, "dim", "4,2", &problem));
    sim_data_free(parents);
    sim_result *result = run(command, NULL);
    size_t size[2];
    double frame[4];
    CHECK(sim_data_rows(sim_result_data(result, "save-parents", 0)) == 3 &&
              sim_data_rows(sim_result_data(result, NULL, 0)) > 100,
          "the counts are wrong");
    CHECK(sim_data_pixels(sim_result_data(result, "save-lambda", 0), size, frame) && size[0] == 4 &&
              size[1] == 2 && frame[1] == 2,
          "the image is wrong");
    const char *note = sim_result_note(result, 0);
    CHECK(note && strstr(note, "warning: ") && strstr(note, "`dim`") && !sim_result_note(result, 1),
          "the warning is wrong");
    sim_result_free(result);
    sim_command_free(command);
}

static void *count_points(void *process)
{
    size_t total = 0;
    for (uint64_t replicate = 1; replicate <= 20; replicate++) {
        sim_points *points = sim_process_draw(process, 3, replicate, NULL);
        total += sim_points_count(points);
        sim_points_free(points);
    }
    return (void *)total;
}

static void runs_in_threads(void)
{
    sim_command *command = command_for("rpsncp");
    sim_process *process = sim_process_new(command, NULL, 0, &problem);
    OK(process);
    pthread_t other;
    void *theirs = NULL;
    CHECK(pthread_create(&other, NULL, count_points, process) == 0, "no thread");
    void *ours = count_points(process);
    CHECK(pthread_join(other, &theirs) == 0 && ours && ours == theirs, "the threads disagree");
    sim_process_free(process);
    sim_command_free(command);
}

static void refuses_slips(void)
{
    sim_command *command = command_for("rstrauss");
    refused(!sim_tool_find("rstraus", &problem), "no tool \"rstraus\"");
    refused(!sim_tool_find(NULL, &problem), "name is NULL");
    refused(!sim_command_new(NULL, &problem), "tool is NULL");
    refused(!sim_command_set(command, "gama", "1", &problem), "no parameter \"gama\"");
    refused(!sim_command_set(command, "gamma", NULL, &problem), "value is NULL");
    refused(!sim_command_set_number(command, "gamma", 2, &problem),
            "gamma must be a number from 0 to 1");
    refused(!sim_command_set(command, "periodic", "maybe", &problem), "TRUE or FALSE");
    refused(!sim_command_set(command, "nsim", "2", &problem), "only for the command line");
    refused(!sim_command_set(command, "seed", "2", &problem), "only for the command line");
    refused(!sim_command_set_data(command, "beta", NULL, &problem), "data is NULL");
    refused(!sim_process_new(command, NULL, 0, &problem), "beta is missing");
    refused(!sim_process_new(NULL, NULL, 0, &problem), "command is NULL");
    refused(!sim_data_points(1, 2, (const double *[]){&(double){1}, &(double){NAN}}, &problem),
            "axes[1][0]");
    refused(!sim_data_image(1, 1, (const double[]){0, 0, 0, 1}, &(double){1}, &problem), "");
    refused(!sim_data_parse("", 0, &problem), "empty");
    CHECK(!sim_data_rows(NULL) && !sim_result_data(NULL, NULL, 0) && !sim_tool_name(NULL),
          "NULL was read");
    sim_command_free(command);
}

int main(void)
{
    thins_by_an_image();
    gives_by_products();
    runs_in_threads();
    refuses_slips();
    return 0;
}
