/* usage: api_tool TOOL [NAME=VALUE | <FILE]...
 * Runs a tool through sim.h with seed 7, and prints its records as JSON and then its notes. With no
 * arguments, lists the tools and their parameters. */
#include "sim.h"
#include "support/check.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sim_problem problem;

static void list(void)
{
    sim_parameter_info info;
    for (size_t t = 0; sim_tool_at(t); t++)
        for (size_t p = 0; sim_tool_parameter(sim_tool_at(t), p, &info); p++)
            printf("%s %s %s\n", sim_tool_name(sim_tool_at(t)), info.name, info.type);
}

static void print(const sim_result *result)
{
    for (size_t i = 0; sim_result_data(result, NULL, i); i++) {
        char *json = sim_data_format(sim_result_data(result, NULL, i), "json", NULL, &problem);
        CHECK(json, "%s", problem.message);
        fputs(json, stdout);
        free(json);
    }
    size_t size;
    const char *bytes = sim_result_bytes(result, &size);
    if (bytes)
        fwrite(bytes, 1, size, stdout);
    for (size_t i = 0; sim_result_note(result, i); i++)
        fprintf(stderr, "%s\n", sim_result_note(result, i));
}

int main(int argc, char **argv)
{
    setlocale(LC_NUMERIC, "");
    if (argc == 1) {
        list();
        return 0;
    }
    sim_command *command = sim_command_new(sim_tool_find(argv[1], &problem), NULL);
    sim_data *inputs[4];
    size_t count = 0;
    for (int i = 2; i < argc; i++) {
        char *value = argv[i] + strcspn(argv[i], "=<");
        const bool is_input = *value == '<';
        *value++ = '\0';
        CHECK(is_input ? count < 4 && (inputs[count++] = sim_data_read(value, &problem))
                       : sim_command_set(command, argv[i], value, &problem),
              "%s", problem.message);
    }
    sim_process *process = sim_process_new(command, inputs, count, &problem);
    sim_command_free(command);
    while (count > 0)
        sim_data_free(inputs[--count]);
    CHECK(process, "%s", problem.message);
    sim_result *result = sim_process_run(process, 7, 1, &problem);
    sim_process_free(process);
    CHECK(result, "%s", problem.message);
    print(result);
    sim_result_free(result);
    return 0;
}
