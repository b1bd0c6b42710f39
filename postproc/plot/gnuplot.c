// Runs gnuplot with no shell: the script goes down a pipe, and the picture straight to its file.
#include "postproc/plot/script.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

// `streams` become its input, output and errors. Returns 0 or an errno.
static int start(const int streams[3], pid_t *child) {
    char *words[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause)
        return cause;
    for (int i = 0; i < 3 && !cause; i++)
        cause = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    if (!cause)
        cause = posix_spawnp(child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

// Closes `input`. If gnuplot stops reading, its status says so; SIGPIPE must not end this process.
static bool feed(const rv_figure *figure, bool svg, int input) {
    FILE *script = fdopen(input, "w");
    if (!script) {
        close(input);
        return false;
    }
    struct sigaction before;
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, &before);
    rv_figure_script(figure, svg, script);
    bool fed = !ferror(script);
    fed = fclose(script) == 0 && fed;
    sigaction(SIGPIPE, &before, NULL);
    return fed;
}

static bool succeeds(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static bool report_complaint(const char *path, FILE *log, rv_error *error) {
    char line[256];
    char last[sizeof line] = "it gave no reason";
    if (fseek(log, 0, SEEK_SET) == 0)
        while (fgets(line, sizeof line, log))
            if (*line != '\n')
                snprintf(last, sizeof last, "%.*s", (int)strcspn(line, "\n"), line);
    return rv_fail(error,
                   "%s was not drawn: gnuplot failed (%s); it must be 5.0 or later, with the "
                   "pngcairo and svg terminals",
                   path, last);
}

static bool draw(const rv_figure *figure, const char *path, int picture, FILE *log,
                 rv_error *error) {
    int ends[2];
    if (pipe(ends) != 0)
        return rv_fail(error, "%s was not drawn: cannot make a pipe: %s", path, strerror(errno));
    fcntl(ends[1], F_SETFD, FD_CLOEXEC); // or gnuplot would wait for its own end to close
    pid_t child = 0;
    int cause = start((int[3]){ends[0], picture, fileno(log)}, &child);
    close(ends[0]);
    if (cause) {
        close(ends[1]);
        return rv_fail(error,
                       "%s was not drawn: cannot start gnuplot: %s; install it (on Debian, "
                       "`apt-get install gnuplot-nox`)",
                       path, strerror(cause));
    }
    const char *ending = strrchr(path, '.');
    bool fed = feed(figure, ending && strcmp(ending, ".svg") == 0, ends[1]);
    return (succeeds(child) && fed) || report_complaint(path, log, error);
}

bool rv_figure_write(const rv_figure *figure, const char *path, rv_error *error) {
    FILE *log = tmpfile();
    if (!log)
        return rv_fail(error, "%s was not drawn: cannot make a temporary file: %s", path,
                       strerror(errno));
    int picture = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    bool drawn = picture >= 0 ? draw(figure, path, picture, log, error)
                              : rv_fail(error, "%s: cannot write: %s; check the folder", path,
                                        strerror(errno));
    fclose(log);
    if (picture >= 0)
        close(picture);
    if (picture >= 0 && !drawn)
        unlink(path);
    return drawn;
}
