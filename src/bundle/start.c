// The bundle's bin/mnm. It is linked statically, so that it needs not even a shell or a C library, and starts
// lib/program with the loader and the libraries that lie beside that. The loader is called lib/mnm, because a process
// is listed under the name of its loader.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

static void fail(const char* path) {
    fprintf(stderr, "mnm: cannot start %s: %s. Keep the unpacked folder whole, and link to its bin/mnm.\n", path,
            strerror(errno));
    exit(1);
}

static char* path_in(const char* folder, const char* name) {
    char* path = NULL;
    if (asprintf(&path, "%s/%s", folder, name) < 0) fail(name);
    return path;
}

static char* library_folder(void) {
    const char* called = (const char*)getauxval(AT_EXECFN);
    char* self = realpath("/proc/self/exe", NULL);
    if (self == NULL) self = realpath(called, NULL);
    if (self == NULL) fail(called);
    *strrchr(self, '/') = '\0';
    char* folder = path_in(self, "../lib");
    // These characters have a meaning in a list of folders, so such a folder goes by a descriptor.
    if (strpbrk(folder, ":;$") != NULL && asprintf(&folder, "/proc/self/fd/%d", open(folder, O_PATH)) < 0) fail(self);
    return folder;
}

int main(int count, char** words) {
    char* folder = library_folder();
    setenv("MNM_BUNDLE", "1", 1);
    setenv("GCONV_PATH", path_in(folder, "gconv"), 1);
    setenv("FONTCONFIG_FILE", path_in(folder, "fonts.conf"), 1);
    // What a site preloads, and the plug-ins of its desktop, are made for its own C library.
    unsetenv("LD_PRELOAD");
    unsetenv("LD_AUDIT");
    unsetenv("GIO_EXTRA_MODULES");
    setenv("GIO_MODULE_DIR", path_in(folder, "none"), 1);

    char* start[] = {path_in(folder, "mnm"), "--inhibit-cache", "--library-path", folder, path_in(folder, "program")};
    char** command = calloc(1, sizeof start + count * sizeof *words);
    if (command == NULL) fail(start[0]);
    memcpy(mempcpy(command, start, sizeof start), words + 1, count * sizeof *words);
    execv(start[0], command);
    fail(start[0]);
}
