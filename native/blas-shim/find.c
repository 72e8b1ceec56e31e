/* Where each kind of BLAS is looked for, and in what order. */
#include <stdio.h>
#include <string.h>

#include "library.h"

/* A # in a name stands for the library's major version. The numbers are tried from this one down. */
enum { HIGHEST_VERSION = 15 };

#if defined _WIN32
static const char *const mkl_files[] = { "mkl_rt.#.dll", "mkl_rt.dll", NULL };
static const char *const mkl_subfolders[] = { "bin", "redist/intel64", NULL };
static const char *const usual_mkl_root = "C:/Program Files (x86)/Intel/oneAPI/mkl/latest";
static const char *const openblas_files[] = { "libopenblas.dll", "openblas.dll", NULL };
static const char *const system_files[] = { "liblapack.dll", "libblas.dll", NULL };
#elif defined __APPLE__
static const char *const mkl_files[] = { "libmkl_rt.#.dylib", "libmkl_rt.dylib", NULL };
static const char *const mkl_subfolders[] = { "lib", NULL };
static const char *const usual_mkl_root = "/opt/intel/oneapi/mkl/latest";
static const char *const openblas_files[] = { "libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib", NULL };
static const char *const system_files[] = { "/System/Library/Frameworks/Accelerate.framework/Accelerate", NULL };
#else
static const char *const mkl_files[] = { "libmkl_rt.so.#", "libmkl_rt.so", NULL };
static const char *const mkl_subfolders[] = { "lib", "lib/intel64", NULL };
static const char *const usual_mkl_root = "/opt/intel/oneapi/mkl/latest";
static const char *const openblas_files[] = { "libopenblas.so.0", "libopenblasp.so.0", "libopenblas.so", NULL };
static const char *const system_files[] = { "liblapack.so.3", "libblas.so.3", NULL };
#endif

typedef struct {
    const char *folders;
    const steinpi_processor *automatic; /* Null unless the choice is left to us. */
    char *tried;
    size_t capacity;
    steinpi_blas *found;
} search;

static void note(search *s, const char *folder, const char *file, const char *reason)
{
    size_t used = strlen(s->tried);
    snprintf(s->tried + used, s->capacity - used, "%s%s: %s\n", folder, file, reason);
}

/* Returns false if there is no such file. Once something is found, this and so every search below does nothing. */
static bool try_path(search *s, const char *path)
{
    if (s->found) {
        return true;
    }

    const char *reason = "cannot be loaded";
    steinpi_blas *blas = blas_open(path, &reason);
    if (blas && !(s->automatic && (reason = blas_drawback(blas, s->automatic)))) {
        s->found = blas;
    } else if (reason != not_found) {
        note(s, "", path, reason);
    }
    return s->found || reason != not_found;
}

/* The folder is empty, for the system's own search, or ends with a slash. */
static void try_file(search *s, const char *folder, const char *file)
{
    int stem = (int)strcspn(file, "#");
    bool exists = false;
    for (int version = file[stem] ? HIGHEST_VERSION : 1; version > 0; version--) {
        char path[LONGEST_PATH];
        int length = file[stem] ? snprintf(path, sizeof path, "%s%.*s%d%s", folder, stem, file, version, file + stem + 1)
                                : snprintf(path, sizeof path, "%s%s", folder, file);
        exists |= length < (int)sizeof path && try_path(s, path);
    }
    if (!exists) {
        note(s, folder, file, not_found);
    }
}

static void try_folder(search *s, const char *folder, size_t length, const char *const *files)
{
    char prefix[LONGEST_PATH];
    bool fits = snprintf(prefix, sizeof prefix, "%.*s/", (int)length, folder) < (int)sizeof prefix;
    for (; fits && *files; files++) {
        if (**files != '/') {
            try_file(s, prefix, *files);
        }
    }
}

static void try_application_folders(search *s, const char *const *files)
{
    for (const char *line = s->folders; *line; line += strspn(line, "\n")) {
        size_t length = strcspn(line, "\n");
        try_folder(s, line, length, files);
        line += length;
    }
}

static void try_system_folders(search *s, const char *const *files)
{
    for (; *files; files++) {
        try_file(s, "", *files);
    }
}

static void try_oneapi(search *s, const char *root)
{
    for (const char *const *subfolder = mkl_subfolders; root && *subfolder; subfolder++) {
        char folder[LONGEST_PATH];
        snprintf(folder, sizeof folder, "%s/%s", root, *subfolder);
        try_folder(s, folder, strlen(folder), mkl_files);
    }
}

steinpi_blas *steinpi_blas_find(const char *choice, const char *folders, const char *mkl_root, const steinpi_processor *processor,
                                char *tried, int32_t capacity)
{
    bool automatic = !strcmp(choice, "auto");
    bool mkl = !strcmp(choice, "mkl"), openblas = !strcmp(choice, "openblas"), system = !strcmp(choice, "system");
    search s = { folders, automatic ? processor : NULL, tried, (size_t)capacity, NULL };
    tried[0] = '\0';
    if (automatic || mkl) {
        try_application_folders(&s, mkl_files);
        try_oneapi(&s, mkl_root);
        try_system_folders(&s, mkl_files);
        try_oneapi(&s, usual_mkl_root);
    }
    if (automatic || openblas) {
        try_application_folders(&s, openblas_files);
        try_system_folders(&s, openblas_files);
    }
    if (automatic || system) {
        try_system_folders(&s, system_files);
    }
    if (!(automatic || mkl || openblas || system) && !try_path(&s, choice)) {
        note(&s, "", choice, not_found);
    }
    return s.found;
}
