/* Values that threads share by counted reference. Make one with g_atomic_rc_box_new(). */
#pragma once

#include <glib.h>

/* For the header: prefix_ref(), prefix_unref(), which accepts NULL, and g_autoptr(Type). */
#define QTL_DECLARE_SHARED(Type, prefix)                                                           \
    Type *prefix##_ref(Type *self);  /* NOLINT(bugprone-macro-parentheses): a type */              \
    void prefix##_unref(Type *self); /* NOLINT(bugprone-macro-parentheses) */                      \
    G_DEFINE_AUTOPTR_CLEANUP_FUNC(Type, prefix##_unref)

/* `clear` frees what the value owns, and may be NULL. */
#define QTL_DEFINE_SHARED(Type, prefix, clear)                                                     \
    Type *prefix##_ref(Type *self) /* NOLINT(bugprone-macro-parentheses) */                        \
    {                                                                                              \
        return g_atomic_rc_box_acquire(self);                                                      \
    }                                                                                              \
    void prefix##_unref(Type *self) /* NOLINT(bugprone-macro-parentheses) */                       \
    {                                                                                              \
        if (self != NULL)                                                                          \
            g_atomic_rc_box_release_full(self, (GDestroyNotify)(clear));                           \
    }
