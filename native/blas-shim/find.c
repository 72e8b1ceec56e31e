/* Where each kind of BLAS is looked for, and in what order. */
#include <stdio.h>
#include <string.h>

#include "library.h"

#if defined _WIN32
static const char *const mkl_files[] = { "mkl_rt.2.dll", "mkl_rt.dll", "mkl_rt.1.dll", NULL };
static const char *const mkl_subfolders[] = { "bin", "redist/intel64", NULL };
static const char *const usual_mkl_root = "C:/Program Files (x86)/Intel/oneAPI/mkl/latest";
static const char *const openblas_files[] = { "libopenblas.dll", "openblas.dll", NULL };
static const char *const system_files[] = { "liblapack.dll", "libblas.dll", NULL };
#elif defined __APPLE__
static const char *const mkl_files[] = { "libmkl_rt.2.dylib", "libmkl_rt.dylib", NULL };
static const char *const mkl_subfolders[] = { "lib", NULL };
static const char *const usual_mkl_root = "/opt/intel/oneapi/mkl/latest";
static const char *const openblas_files[] = { "libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib", NULL };
static const char *const system_files[] = { "/System/Library/Frameworks/Accelerate.framework/Accelerate", NULL };
#else
static const char *const mkl_files[] = { "libmkl_rt.so.2", "libmkl_rt.so", "libmkl_rt.so.1", NULL };
static const char *const mkl_subfolders[] = { "lib", "lib/intel64", NULL };
static const char *const usual_mkl_root = "/opt/intel/oneapi/mkl/latest";
static const char *const openblas_files[] = { "libopenblas.so.0", "libopenblasp.so.0", "libopenblas.so", NULL };
static const char *const system_files[] = { "liblapack.so.3", "libblas.so.3", NULL };
#endif

typedef struct {
    const char *folders;
    bool automatic;
    char *tried;
    size_t capacity;
    steinpi_blas *found;
} search;

/* Once something is found, this and so every search below does nothing. */
static void try_path(search *s, const char *path)
{
    if (s->found) {
        return;
    }

    const char *reason = "cannot be loaded";
    steinpi_blas *blas = blas_open(path, &reason);
    if (blas && !(s->automatic && blas->drawback)) {
        s->found = blas;
        return;
    }

    size_t used = strlen(s->tried);
    snprintf(s->tried + used, s->capacity - used, "%s: %s\n", path, blas ? blas->drawback : reason);
}

static void try_folder(search *s, const char *folder, size_t length, const char *const *files)
{
    for (; *files; files++) {
        char path[LONGEST_PATH];
        if (**files != '/' && snprintf(path, sizeof path, "%.*s/%s", (int)length, folder, *files) < (int)sizeof path) {
            try_path(s, path);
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
        try_path(s, *files);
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

steinpi_blas *steinpi_blas_find(const char *choice, const char *folders, const char *mkl_root, char *tried, int32_t capacity)
{
    bool automatic = !strcmp(choice, "auto");
    bool mkl = !strcmp(choice, "mkl"), openblas = !strcmp(choice, "openblas"), system = !strcmp(choice, "system");
    search s = { folders, automatic, tried, (size_t)capacity, NULL };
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
    if (!(automatic || mkl || openblas || system)) {
        try_path(&s, choice);
    }
    return s.found;
}
