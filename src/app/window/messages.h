/* The bars of messages at the top of a window. `messages` is the box that holds them. */
#pragma once

#include <adwaita.h>

/* What a message is about, and so when it is withdrawn. */
typedef enum {
    QTL_TOPIC_NEWS = 1 << 0,
    QTL_TOPIC_ERROR = 1 << 1,
    QTL_TOPIC_SPORT = 1 << 2, /* the suggestion of that protocol */
    QTL_TOPIC_DRAFT = 1 << 3, /* it outlasts the opening of a file */
    QTL_TOPICS_OF_A_FILE = QTL_TOPIC_NEWS | QTL_TOPIC_ERROR | QTL_TOPIC_SPORT,
} QtlTopic;

G_DECLARE_FINAL_TYPE(QtlMessage, qtl_message, QTL, MESSAGE, AdwBin)

struct _QtlMessage {
    AdwBin parent;
    GtkInfoBar *bar;
    GtkLabel *label;
    QtlTopic topic; /* news or an error, unless it is changed */
    char *path;     /* owned; of the file that its buttons are about, or NULL */
    GCallback responses[2];
    int n_responses;
    void *data;
};

/* The oldest makes way when there are too many. */
QtlMessage *qtl_messages_add(GtkBox *messages, GtkMessageType type, const char *text);
void qtl_messages_withdraw(GtkBox *messages, QtlTopic topics);

/* The button calls `respond` with (data, the message's path), and closes the message. */
void qtl_message_add_button(QtlMessage *self, const char *label, GCallback respond, void *data);
