/* Ties a widget class to its template in ui/. A template names other classes freely: GtkBuilder
 * finds their get_type functions among the program's symbols. */
#pragma once

#include <adwaita.h>

#define QTL_UI(path) "/org/qtlag/QTLag/" path
#define QTL_SET_TEMPLATE(klass, path)                                                              \
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(klass), QTL_UI(path))

/* G_DEFINE_FINAL_TYPE for a class whose instances need nothing but their template. */
#define QTL_DEFINE_TEMPLATE_TYPE(TypeName, type_name, PARENT_TYPE)                                 \
    G_DEFINE_FINAL_TYPE(TypeName, type_name, PARENT_TYPE)                                          \
    static void type_name##_init(struct _##TypeName *self)                                         \
    {                                                                                              \
        gtk_widget_init_template(GTK_WIDGET(self));                                                \
    }                                                                                              \
    struct _##TypeName /* takes the semicolon */

/* Each takes up to six names: of members that are ids in the template, or of its handlers. */
#define QTL_BIND_CHILDREN(klass, Type, ...) QTL_EACH_6(QTL_BIND_CHILD, klass, Type, __VA_ARGS__)
#define QTL_BIND_CALLBACKS(klass, ...) QTL_EACH_6(QTL_BIND_CALLBACK, klass, , __VA_ARGS__)

#define QTL_BIND_CHILD(k, T, x) gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(k), T, x)
#define QTL_BIND_CALLBACK(k, T, x) gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(k), x)
#define QTL_EACH_6(f, k, T, x, ...) f(k, T, x) __VA_OPT__(, QTL_EACH_5(f, k, T, __VA_ARGS__))
#define QTL_EACH_5(f, k, T, x, ...) f(k, T, x) __VA_OPT__(, QTL_EACH_4(f, k, T, __VA_ARGS__))
#define QTL_EACH_4(f, k, T, x, ...) f(k, T, x) __VA_OPT__(, QTL_EACH_3(f, k, T, __VA_ARGS__))
#define QTL_EACH_3(f, k, T, x, ...) f(k, T, x) __VA_OPT__(, QTL_EACH_2(f, k, T, __VA_ARGS__))
#define QTL_EACH_2(f, k, T, x, ...) f(k, T, x) __VA_OPT__(, f(k, T, __VA_ARGS__))
