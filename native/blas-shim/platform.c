#define _GNU_SOURCE
#include "platform.h"

const char not_found[] = "not found";

#ifdef _WIN32

void *library_open(const char *path, const char **reason)
{
    wchar_t wide[LONGEST_PATH], full[LONGEST_PATH];
    HMODULE library = NULL;
    if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, LONGEST_PATH) > 0) {
        /* Given a full path, Windows also looks beside the library for those it depends on. */
        bool located = wcspbrk(wide, L"/\\") && GetFullPathNameW(wide, LONGEST_PATH, full, NULL) > 0;
        library = located ? LoadLibraryExW(full, NULL, LOAD_WITH_ALTERED_SEARCH_PATH) : LoadLibraryW(wide);
    }
    *reason = GetLastError() == ERROR_MOD_NOT_FOUND ? not_found : "cannot be loaded";
    return library;
}

symbol library_symbol(void *library, const char *name) { return (symbol)GetProcAddress(library, name); }

void library_locate(symbol inside, char path[LONGEST_PATH])
{
    HMODULE library;
    wchar_t wide[LONGEST_PATH];
    if (GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, (LPCWSTR)inside, &library)
        && GetModuleFileNameW(library, wide, LONGEST_PATH) > 0) {
        WideCharToMultiByte(CP_UTF8, 0, wide, -1, path, LONGEST_PATH, NULL, NULL);
    }
}

void monitor_enter(monitor *m) { AcquireSRWLockExclusive(&m->lock); }

void monitor_wait(monitor *m) { SleepConditionVariableSRW(&m->changed, &m->lock, INFINITE, 0); }

void monitor_leave(monitor *m)
{
    ReleaseSRWLockExclusive(&m->lock);
    WakeAllConditionVariable(&m->changed);
}

#else

#include <dlfcn.h>
#include <errno.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* glibc 2.34 gave these new versions when it moved them from libdl. The first ones load wherever .NET does, and .NET has libdl loaded. */
#if defined(__GLIBC__) && (defined(__x86_64__) || defined(__aarch64__))
#ifdef __x86_64__
#define FIRST_VERSION(name) __asm__(".symver " #name "," #name "@GLIBC_2.2.5")
#else
#define FIRST_VERSION(name) __asm__(".symver " #name "," #name "@GLIBC_2.17")
#endif
FIRST_VERSION(dlopen);
FIRST_VERSION(dlsym);
FIRST_VERSION(dlclose);
FIRST_VERSION(dlerror);
FIRST_VERSION(dladdr);
#endif

#ifdef __linux__
/* OpenBLAS starts a spinning thread for each processor that it sees while it loads, so it is shown only one. Setting
 * OPENBLAS_NUM_THREADS would do the same, but changing the environment races with the host's other threads.
 *
 * An OpenMP runtime counts the processors then too, and its count would hold for the whole host. It starts no threads by loading,
 * so a library that turns out to use it is closed, and opened again in plain view. */
static void *open_without_thread_pool(const char *path)
{
    cpu_set_t all, one;
    int current = sched_getcpu();
    if (current < 0 || sched_getaffinity(0, sizeof all, &all) != 0) {
        return dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    }

    const char *file = strrchr(path, '/') ? strrchr(path, '/') : path;
    if (strcasestr(file, "blas") || strcasestr(file, "lapack")) {
        CPU_ZERO(&one);
        CPU_SET(current, &one);
        sched_setaffinity(0, sizeof one, &one);
        void *unseeing = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
        sched_setaffinity(0, sizeof all, &all);
        if (!unseeing || !dlsym(unseeing, "omp_get_max_threads")) {
            return unseeing;
        }
        dlclose(unseeing);
    }

    /* Under OMP_PROC_BIND the runtime pins the thread that loads it, which is the host's. */
    void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    if (library) {
        sched_setaffinity(0, sizeof all, &all);
    }
    return library;
}
#else
static void *open_without_thread_pool(const char *path) { return dlopen(path, RTLD_LAZY | RTLD_LOCAL); }
#endif

void *library_open(const char *path, const char **reason)
{
    /* A library looks for those it depends on beside itself, not beside a link to it. */
    char *target = strchr(path, '/') ? realpath(path, NULL) : NULL;
#ifdef __linux__
    if (!target && strchr(path, '/') && errno == ENOENT) {
        *reason = not_found;
        return NULL;
    }
#endif

    void *library = open_without_thread_pool(target ? target : path);
    if (!library) {
        const char *error = dlerror();
        bool absent = !target && (!error || (strstr(error, path) && strstr(error, "such file")));
        *reason = absent ? not_found : error;
    }
    free(target);
    return library;
}

symbol library_symbol(void *library, const char *name) { return (symbol)dlsym(library, name); }

void library_locate(symbol inside, char path[LONGEST_PATH])
{
    Dl_info info;
    if (dladdr((void *)inside, &info)) {
        snprintf(path, LONGEST_PATH, "%s", info.dli_fname);
    }
}

void monitor_enter(monitor *m) { pthread_mutex_lock(&m->lock); }

void monitor_wait(monitor *m) { pthread_cond_wait(&m->changed, &m->lock); }

void monitor_leave(monitor *m)
{
    pthread_mutex_unlock(&m->lock);
    pthread_cond_broadcast(&m->changed);
}

#endif
