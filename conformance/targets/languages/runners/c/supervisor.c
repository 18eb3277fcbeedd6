/* The process that takes orders. It never runs the user's code, so each child of it starts clean.

   One child, the resident, makes the calls that are not isolated, until it dies. Any other order
   has a child to itself. A spare is forked ahead of time, since that is slow under the sanitizer. */
#include "internal.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

struct child {
    pid_t pid; /* 0 if there is none */
    int channel;
};

struct ending *ending;
bool lenient;
static struct child resident, spare, current;
static struct reader orders, answers;
static int replies;

static void give_up(const char *what) {
    perror(what);
    _exit(1);
}

/* Standard input and output become files, which a program may seek in or map, as on a judge. */
static void replace_with_file(int descriptor, int flags) {
#ifdef MFD_CLOEXEC
    int file = memfd_create("stream", 0);
#else
    FILE *stream = tmpfile();
    int file = stream ? fileno(stream) : -1;
#endif
    if (file < 0 || dup2(file, descriptor) < 0) give_up("cannot make a temporary file");
    fcntl(descriptor, F_SETFL, flags);
    close(file);
}

static void dismiss(struct child *child) {
    if (child->pid) close(child->channel);
    child->pid = 0;
}

/* As `fork` does, it returns twice: true in the child, whose `spare.channel` is the other end. */
static bool fork_spare(void) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends)) give_up("cannot make a socket pair");
    pid_t pid = fork();
    if (pid < 0) give_up("cannot start a process");
    close(ends[!pid ? 0 : 1]);
    spare = (struct child){pid, ends[!pid ? 1 : 0]};
    fcntl(spare.channel, F_SETFD, FD_CLOEXEC);
    return !pid;
}

static void put_printed(void) {
    static char piece[1 << 14];
    put_key("printed");
    stringcheck_open('"');
    ssize_t size;
    for (off_t at = 0; (size = pread(1, piece, sizeof piece, at)) > 0; at += size)
        emit_escaped(piece, size);
    stringcheck_close('"');
}

/* For a child that ended without an answer. A program that exits with 0 is the one that is well. */
static void explain_silence(const struct order *order) {
    int status = 0;
    if (ending->status) return;
    if (!ending->exited) {
        struct rusage used = {0};
        wait4(current.pid, &status, 0, &used);
        ending->seconds = used.ru_utime.tv_sec + used.ru_stime.tv_sec +
                          (used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e6;
        ending->exited = !WIFSIGNALED(status);
        ending->code = WEXITSTATUS(status);
    }
    if (!ending->exited) {
        ending->status = "crash";
        snprintf(ending->kind, sizeof ending->kind, "%s", strsignal(WTERMSIG(status)));
    } else if (ending->code || order->snippet >= 0) {
        ending->status = "error";
        strcpy(ending->kind, "exit");
        snprintf(ending->detail, sizeof ending->detail, "it exited with code %d", ending->code);
    }
}

static void reply(const struct order *order, char *answer) {
    stringcheck_open('{');
    put_key("id");
    stringcheck_put_integer(order->id);
    put_key("seconds");
    stringcheck_put_number(ending->seconds);
    if (ending->status) put_failure();
    if (answer || ending->exited) {
        put_key("answer");
        stringcheck_open('{');
        put_printed();
        if (answer) answer[answers.length - 1] = 0;
        emit(",");
        emit(answer ? answer : "\"returned\":null,\"out\":null");
        stringcheck_close('}');
    }
    stringcheck_close('}');
    end_line();
}

static void set_up(char **argv) {
    orders.from = fcntl(0, F_DUPFD_CLOEXEC, 3);
    send_to(replies = fcntl(1, F_DUPFD_CLOEXEC, 3));
    replace_with_file(0, 0);
    replace_with_file(1, O_APPEND);
    ending = mmap(NULL, sizeof *ending, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
    if (ending == MAP_FAILED) give_up("cannot share memory");
    const char *leniency = getenv("STRINGCHECK_LENIENT");
    lenient = leniency && *leniency == '1';
    signal(SIGPIPE, SIG_IGN);
    prepare_traces(argv);
}

/* Returns only in a new child. */
static void serve(void) {
    if (!read_line(&orders)) _exit(0);
    emit("{\"protocol\":1}");
    end_line();
    if (fork_spare()) return;
    for (char *line; (line = read_line(&orders));) {
        struct order order = parse_order(line);
        bool stays = order.snippet >= 0 && !order.isolated, is_new = !stays || !resident.pid;
        current = is_new ? spare : resident;
        if (!is_new) resident.pid = 0;
        memset(ending, 0, sizeof *ending);
        if (ftruncate(1, 0)) give_up("cannot empty a temporary file");
        write_all(current.channel, line, orders.length);
        if (is_new && fork_spare()) return;

        answers.from = current.channel;
        char *answer = read_line(&answers);
        if (!answer) explain_silence(&order);
        reply(&order, answer);
        if (stays && answer && !ending->retiring) resident = current;
        else dismiss(&current);
        if (is_new) while (waitpid(-1, NULL, WNOHANG) > 0) continue;
    }
    _exit(0);
}

void stringcheck_supervise(char **argv, stringcheck_routine *flush) {
    set_up(argv);
    serve();
    dismiss(&resident);
    dismiss(&current);
    close(orders.from);
    close(replies);
    await_order(spare.channel, flush);
}
