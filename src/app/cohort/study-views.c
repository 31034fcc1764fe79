/* The tabs of text: the figures behind the plots, and the names that a join left over. */
#include "app/cohort/parts.h"
#include "app/widgets/widgets.h"

#define N_COLUMNS 4
#define MOST_NAMES_SHOWN 2000

static void add_text(GtkBox *view, const char *text, const char *classes)
{
    gtk_box_append(view, qtl_wrapped_label_new(text, classes));
}

static void add_each(GtkBox *view, const GPtrArray *texts)
{
    for (guint i = 0; i < texts->len; i++)
        add_text(view, g_ptr_array_index(texts, i), NULL);
}

static void add_line(GtkGrid *grid, int line, const char *const cells[N_COLUMNS])
{
    for (int column = 0; column < N_COLUMNS; column++) {
        GtkWidget *label =
            qtl_wrapped_label_new(cells[column], line == 0 ? "caption dim-label" : "numeric");
        gtk_label_set_wrap(GTK_LABEL(label), column == 0);
        gtk_label_set_xalign(GTK_LABEL(label), column > 0);
        gtk_widget_set_hexpand(label, TRUE);
        gtk_grid_attach(grid, label, column, line, 1, 1);
    }
}

static GtkGrid *add_grid(GtkBox *view, const char *const headings[N_COLUMNS])
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 3, NULL);
    add_line(grid, 0, headings);
    gtk_box_append(view, GTK_WIDGET(grid));
    return grid;
}

static void add_groups(GtkBox *view, const QtlGroupStudy *study)
{
    GtkGrid *grid =
        add_grid(view, (const char *[]){_("Group"), _("Used"), _("Left out"), _("Median (IQR)")});
    for (size_t g = 0; g < study->n_groups; g++) {
        const QtlGroup *group = &study->groups[g];
        const QtlDescription *box = &group->description;
        const QtlText median = qtl_text("%s (%s)", qtl_format_value(box->median).text,
                                        qtl_format_value(box->q3 - box->q1).text);
        add_line(grid, (int)g + 1,
                 (const char *[]){group->name, qtl_text("%zu", group->n).text,
                                  qtl_text("%zu", group->n_left_out).text, median.text});
    }
}

static void add_pairs(GtkBox *view, const QtlGroupStudy *study)
{
    add_text(view, qtl_text("Kruskal-Wallis %s", qtl_format_p(study->kruskal.p).text).text,
             "heading");
    GtkGrid *grid = add_grid(view, (const char *[]){_("Pair"), "U", "Mann-Whitney", "Bonferroni"});
    int line = 0;
    for (const QtlGroupPair *pair = study->pairs; pair < study->pairs + study->n_pairs; pair++) {
        const QtlText names =
            qtl_text("%s – %s", study->groups[pair->a].name, study->groups[pair->b].name);
        if (!isnan(pair->test.p))
            add_line(grid, ++line,
                     (const char *[]){names.text, qtl_format_number(pair->test.statistic, 1).text,
                                      qtl_format_p(pair->test.p).text,
                                      qtl_format_p(pair->p_bonferroni).text});
    }
}

void qtl_fill_statistics(GtkBox *view, const QtlStudy *study)
{
    const QtlGroupStudy *groups = &study->groups;
    if (qtl_dataset_is_simulated(groups->data))
        add_text(view, _("These data are simulated."), NULL);
    add_text(view, qtl_column_label(groups->value->name).text, "heading");
    add_groups(view, groups);
    if (study->cases == NULL) {
        add_text(view, _("Join a clinical table that has a column of groups."), "dim-label");
        return;
    }
    if (groups->problem == NULL)
        add_pairs(view, groups);
    else
        add_text(view, groups->problem->message, NULL);
    g_autoptr(GPtrArray) warnings = qtl_group_study_warnings(groups);
    add_each(view, warnings);
    if (study->roc.problem == NULL) {
        add_text(view, qtl_format_auc(&study->roc.roc).text, "heading");
        add_text(view, qtl_format_cutoff(&study->roc, study->roc.roc.best).text, NULL);
        add_text(view,
                 _("The best cut-off was chosen on these data, and will do less well on others."),
                 "dim-label");
    }
}

void qtl_fill_join(GtkBox *view, const QtlJoin *join)
{
    if (join == NULL) {
        add_text(view,
                 _("No clinical table is joined. One needs a row for each recording, and a "
                   "column with the recordings' file names."),
                 "dim-label");
        return;
    }
    g_autofree char *heading = g_strdup_printf(_("Recordings joined by the column “%s”: %zu."),
                                               join->key, join->n_matched);
    add_text(view, heading, "heading");
    g_autoptr(GPtrArray) notices = qtl_join_notices(join, MOST_NAMES_SHOWN);
    add_each(view, notices);
    if (notices->len == 0)
        add_text(view, _("Every name matched."), NULL);
}
