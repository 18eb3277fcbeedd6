/* Telling a failure by the user's own lines. One addr2line serves for all, as it is slow to start.

   The runner's arguments are addr2line's path, and then two for each of the user's files: its
   name, and its name as JSON escapes it. */
#include "internal.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MOST_PLACES = 8 };

struct place {
    const char *file;
    long line;
    char function[128];
};

extern char **environ;
static char **arguments;
static struct reader symbols = {.from = -1};
static struct place places[MOST_PLACES];
static int place_count;

void prepare_traces(char **argv) { arguments = argv; }

static bool start_addr2line(void) {
    int ends[2];
    if (!*arguments[1] || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)) return false;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], 0);
    posix_spawn_file_actions_adddup2(&actions, ends[1], 1);
    posix_spawn_file_actions_addopen(&actions, 2, "/dev/null", O_WRONLY, 0);
    char *command[] = {arguments[1], "-afiCse", arguments[0], NULL};
    pid_t pid;
    posix_spawn(&pid, command[0], &actions, NULL, command, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    symbols.from = ends[0];
    return true;
}

static char *next_symbol_line(void) {
    char *line = read_line(&symbols);
    if (line) line[symbols.length - 1] = 0;
    return line;
}

/* `location` is as in "kmp.c:12 (discriminator 1)". A recursion's repeats are left out. */
static void keep_if_theirs(struct place place, char *location) {
    char *colon = strrchr(location, ':');
    if (!colon || place_count == MOST_PLACES) return;
    *colon = 0;
    place.line = atol(colon + 1);
    for (char **name = arguments + 2; *name; name += 2)
        if (!strcmp(*name, location)) place.file = name[1];
    for (int i = 0; i < place_count; i++)
        if (places[i].file == place.file && places[i].line == place.line) return;
    if (place.file && place.line) places[place_count++] = place;
}

static void find_places(void) {
    place_count = 0;
    if (ending->depth <= 0 || (symbols.from < 0 && !start_addr2line())) return;
    Dl_info program, library;
    dladdr((void *)getauxval(AT_ENTRY), &program);
    for (int i = 0; i < ending->depth; i++) {
        char *frame = ending->frames[i];
        if (!dladdr(frame, &library) || library.dli_fbase != program.dli_fbase) continue;
        dprintf(symbols.from, "%zx\n", (size_t)(frame - (char *)program.dli_fbase));
    }
    dprintf(symbols.from, "0\n");
    bool is_last = false;
    for (char *line; (line = next_symbol_line());) {
        if (!strncmp(line, "0x", 2)) {
            is_last = !strtoull(line, NULL, 16);
            continue;
        }
        struct place place = {0};
        snprintf(place.function, sizeof place.function, "%.*s", (int)strcspn(line + 1, "([") + 1, line);
        if (!(line = next_symbol_line()) || is_last) return;
        keep_if_theirs(place, line);
    }
}

static void emit_text(const char *text) { emit_escaped(text, strlen(text)); }

static void emit_place(const struct place *place) {
    char line[24];
    snprintf(line, sizeof line, ":%ld", place->line);
    emit(place->file);
    emit(line);
}

void put_failure(void) {
    find_places();
    put_key("status");
    stringcheck_put_string(ending->status, strlen(ending->status));
    put_key("exception");
    stringcheck_put_string(ending->kind, strlen(ending->kind));

    put_key("error");
    stringcheck_open('"');
    emit_text(ending->kind);
    if (place_count) emit(" at "), emit_place(places);
    if (*ending->detail) emit(": "), emit_text(ending->detail);
    stringcheck_close('"');

    put_key("traceback");
    stringcheck_open('"');
    for (int i = place_count - 1; i >= 0; i--) {
        emit_place(places + i);
        emit(" in ");
        emit_text(places[i].function);
        if (i) emit("\\n");
    }
    stringcheck_close('"');
}
