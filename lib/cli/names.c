#include "cli/names.h"

#include <string.h>
#include <strings.h>

int cli_name_index(const char *text, const char *names)
{
    const size_t size = strlen(text);
    for (int index = 0; *names && size >= 3; index++) {
        const size_t length = strcspn(names, "|");
        if (size <= length && strncasecmp(text, names, size) == 0)
            return index;
        names += length + (names[length] == '|');
    }
    return -1;
}

bool cli_name(const char *what, const char *text, const char *names, int *index, sim_error *err)
{
    *index = cli_name_index(text, names);
    return *index >= 0 || sim_misuse(err, "%s must be one of %s, not \"%.80s\"", what, names, text);
}
