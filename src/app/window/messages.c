#include "app/window/messages.h"

#include "app/widgets/template.h"

#define MOST_MESSAGES 3

QTL_DEFINE_TEMPLATE_TYPE(QtlMessage, qtl_message, ADW_TYPE_BIN);

/* Closes those of the topics, and all but the newest `most`. */
static void thin_out(GtkBox *messages, QtlTopic topics, int most)
{
    GtkWidget *message = gtk_widget_get_last_child(GTK_WIDGET(messages));
    for (int count = 1; message != NULL; count++) {
        GtkWidget *older = gtk_widget_get_prev_sibling(message);
        if (count > most || QTL_MESSAGE(message)->topic & topics)
            gtk_box_remove(messages, message);
        message = older;
    }
}

void qtl_messages_withdraw(GtkBox *messages, QtlTopic topics)
{
    thin_out(messages, topics, MOST_MESSAGES);
}

QtlMessage *qtl_messages_add(GtkBox *messages, GtkMessageType type, const char *text)
{
    QtlMessage *self = g_object_new(qtl_message_get_type(), NULL);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    self->topic = type == GTK_MESSAGE_ERROR ? QTL_TOPIC_ERROR : QTL_TOPIC_NEWS;
    gtk_info_bar_set_message_type(self->bar, type);
    gtk_label_set_label(self->label, valid);
    thin_out(messages, 0, MOST_MESSAGES - 1);
    gtk_box_append(messages, GTK_WIDGET(self));
    return self;
}

void qtl_message_add_button(QtlMessage *self, const char *label, GCallback respond, void *data)
{
    g_return_if_fail(self->n_responses < (int)G_N_ELEMENTS(self->responses));
    gtk_info_bar_add_button(self->bar, label, self->n_responses);
    self->responses[self->n_responses++] = respond;
    self->data = data;
}

/* The response may itself withdraw the message. */
static void on_response(QtlMessage *self, int response)
{
    g_autoptr(GtkWidget) held = g_object_ref(GTK_WIDGET(self));
    if (response >= 0)
        ((void (*)(void *, const char *))self->responses[response])(self->data, self->path);
    if (gtk_widget_get_parent(held) != NULL)
        gtk_box_remove(GTK_BOX(gtk_widget_get_parent(held)), held);
}

static void finalize(GObject *object)
{
    g_free(QTL_MESSAGE(object)->path);
    G_OBJECT_CLASS(qtl_message_parent_class)->finalize(object);
}

static void qtl_message_class_init(QtlMessageClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    QTL_SET_TEMPLATE(klass, "window/message.ui");
    QTL_BIND_CHILDREN(klass, QtlMessage, bar, label);
    QTL_BIND_CALLBACKS(klass, on_response);
}
