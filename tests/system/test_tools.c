// The package installer, beside scripts that stand in for Debian's tools, and the Makefile.
#include "tests/support/support.h"

#include <string.h>

// `plan` is what a simulated installation prints.
static run_result install(const char *plan) {
    run_shell("mkdir -p bin; : >calls");
    write_file("bin/dpkg-query", "#!/bin/sh\nexit 1\n");
    write_file("bin/id", "#!/bin/sh\necho 0\n");
    write_file("bin/apt-get", "#!/bin/sh\necho \"$*\" >>calls\n[ \"$2\" != -s ] || echo '%s'\n",
               plan);
    return run_shell("chmod +x bin/*; PATH=\"$PWD/bin:$PATH\" '%s' build",
                     project_path(".ci/install"));
}

static void the_installer_removes_nothing(NO_STATE) {
    assert_int_equal(install("Inst libvtk9-dev").status, 0);
    assert_contains(read_file("calls"), "install -y -q --no-remove");
    run_result result = install("Remv python3-paraview [5.11.0]");
    assert_int_equal(result.status, 1);
    assert_contains(result.output, "apt-get remove python3-paraview");
    assert_int_equal(run_shell("grep -e -y calls").status, 1);
}

static const char *build_library(void) {
    run_result result = run_shell("env -u MAKEFLAGS make BUILD=b b/lib/libravine-common.a && ar t "
                                  "b/lib/*.a | xargs echo members:");
    assert_int_equal(result.status, 0);
    return result.output;
}

static void a_library_follows_its_list_of_sources(NO_STATE) {
    run_shell("mkdir common cli packaging tests .ci; cp '%s' .;"
              "touch cli/cli.mk packaging/packaging.mk tests/tests.mk .ci/lint.mk",
              project_path("Makefile"));
    write_file("common/a.c", "int a;\n");
    write_file("common/b.c", "int b;\n");
    assert_contains(build_library(), "members: a.o b.o\n");
    run_shell("mv common/b.c .");
    assert_contains(build_library(), "members: a.o\n");
    run_shell("mv b.c common");
    assert_contains(build_library(), "members: a.o b.o\n");
    assert_null(strstr(build_library(), " rcs "));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_installer_removes_nothing),
        TEST(a_library_follows_its_list_of_sources),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
