/* Marks and beats against those of the public databases. */
#pragma once

#include "beats/synthetic.h"

/* The record of that name under the test data, such as "stdb/301"; NULL where it is absent. */
QtlRecording *read_record(const char *name);

/* The same for any file, such as "strap/X.mat". `rate_hz` may be NAN, and `leads` NULL. */
QtlRecording *read_with(const char *relative, double rate_hz, const char *leads);

/* The names of a folder's records, sorted; empty where it is absent. Free with g_strfreev(). */
char **list_records(const char *folder);

/* The true beats of a record of the known-lag set. */
QtlBeats *read_truth(const char *name);

/* A mark is found when one of the program's lies within 150 ms. */
typedef struct {
    double found_percent;
    Errors pooled;
    double record_sd_ms;          /* the mean of the records' own SDs */
    double confident_percent;     /* of all marks: those with a confidence of 0.8 or more */
    double confident_off_percent; /* of those: the ones over 60 ms off, however far */
} MarkFigures;

/* Scores every record of a folder against the annotation files with the given ending. Returns
 * false where the folder is absent. */
bool score_marks(const char *folder, const char *ending, QtlDelineator delineator,
                 MarkFigures *qrs_onset, MarkFigures *t_end);

typedef struct {
    size_t n_true, n_missed, n_false;
    size_t n_ventricular, n_ventricular_in_series;
    size_t n_normal, n_normal_called_ectopic;
} BeatCounts;

/* Matches beats one to one with the record's .atr file, and adds to `counts`. */
void count_beats(const char *name, QtlDelineator delineator, BeatCounts *counts);
double sensitivity_percent(BeatCounts counts);
double precision_percent(BeatCounts counts);

double ectopic_percent(const QtlBeats *beats);

/* What a QT series looks like over a span, from the beats with a usable QT. */
typedef struct {
    double share;
    double least_ms, greatest_ms;
    double largest_step_ms; /* between such beats less than 2 s apart */
    double longest_hole_s;
} Course;

Course describe_course(const QtlBeats *beats, QtlSpan span);
