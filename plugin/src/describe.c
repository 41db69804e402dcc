/* Writes a graph as DOT, with Graphviz's measurements as attributes. Unlike agwrite, it keeps
 * nodes, edges and subgraphs in input order, which decides ties and identifies them afterwards. */

#include "mlvo.h"

#include <stdlib.h>
#include <string.h>

void *resize(void *memory, size_t count, size_t size) {
    void *resized = realloc(memory, count * size);
    if (!resized) {
        agerr(AGERR, "mlvo: out of memory\n");
        exit(EXIT_FAILURE);
    }
    return resized;
}

static void append(struct list *list, void *item) {
    bool is_full = (list->count & (list->count - 1)) == 0; /* Capacities are powers of two. */
    if (is_full) list->items = resize(list->items, list->count ? 2 * list->count : 1, sizeof(void *));
    list->items[list->count++] = item;
}

static int compare_age(const void *a, const void *b) {
    unsigned first = AGSEQ(*(void *const *)a), second = AGSEQ(*(void *const *)b);
    return (first > second) - (first < second);
}

static void sort_by_age(struct list *list) {
    if (list->count) qsort(list->items, list->count, sizeof(void *), compare_age);
}

static void write_quoted(const char *text, FILE *out) {
    bool escaping = false;
    fputc('"', out);
    for (; *text; text++) {
        if (*text == '"') fputs(escaping ? "\\\\" : "\\", out);
        fputc(*text, out);
        escaping = !escaping && *text == '\\';
    }
    fputs(escaping ? "\\\" " : "\" ", out);
}

/* Later versions of Graphviz tell <a> from a, and our reader does not. Names that start with % are
 * made up on demand, and must not be asked whether they are HTML. */
static void write_name(void *object, FILE *out) {
    char *name = agnameof(object);
    write_quoted(name, out);
    if (*name != '%' && aghtmlstr(name)) fputs("+ \" (HTML)\" ", out);
}

/* Opens an attribute list. A subgraph needs its empty values too, to undo those it would inherit. */
static void write_attributes(void *object, int kind, FILE *out) {
    fputc('[', out);
    graph_t *root = agroot(object);
    for (Agsym_t *symbol = agnxtattr(root, kind, NULL); symbol; symbol = agnxtattr(root, kind, symbol)) {
        char *value = agxget(object, symbol);
        if (!*value && kind != AGRAPH && strcmp(symbol->name, "label") != 0) continue;
        write_quoted(symbol->name, out);
        fputc('=', out);
        if (*value && aghtmlstr(value)) fprintf(out, "<%s> ", value);
        else write_quoted(value, out);
    }
}

/* In thousandths of a point with an exponent, since a decimal point would follow the locale. */
static void write_numbers(const char *name, const double *numbers, size_t count, FILE *out) {
    fprintf(out, "%s=\"", name);
    for (size_t i = 0; i < count; i++) fprintf(out, "%s%.0fe-3", i ? "," : "", 1000 * numbers[i]);
    fputs("\" ", out);
}

static void write_label_size(const char *name, const textlabel_t *label, FILE *out) {
    if (label) write_numbers(name, (double[]){label->dimen.x, label->dimen.y}, 2, out);
}

static void write_cell(const char *name, const boxf *cell, FILE *out) {
    if (cell) write_numbers(name, (double[]){cell->LL.x, -cell->UR.y, cell->UR.x, -cell->LL.y}, 4, out);
}

static void write_node(node_t *node, FILE *out) {
    write_name(node, out);
    write_attributes(node, AGNODE, out);
    write_numbers("_size", (double[]){ND_lw(node) + ND_rw(node), ND_ht(node)}, 2, out);
    write_label_size("_xlabel_size", ND_xlabel(node), out);
    fputs("]\n", out);
}

static void write_edge(edge_t *edge, FILE *out) {
    write_name(agtail(edge), out);
    fputs(agisdirected(agroot(edge)) ? "->" : "--", out);
    write_name(aghead(edge), out);
    write_attributes(edge, AGEDGE, out);
    write_label_size("_label_size", ED_label(edge), out);
    write_label_size("_xlabel_size", ED_xlabel(edge), out);
    write_label_size("_taillabel_size", ED_tail_label(edge), out);
    write_label_size("_headlabel_size", ED_head_label(edge), out);
    write_cell("_tail_cell", ED_tail_port(edge).bp, out);
    write_cell("_head_cell", ED_head_port(edge).bp, out);
    fputs("]\n", out);
}

static bool has_twin(graph_t *graph, const struct list *siblings) {
    char *name = agnameof(graph);
    if (*name == '%' || !aghtmlstr(name)) return false;
    for (size_t i = 0; i < siblings->count; i++) {
        if (siblings->items[i] != graph && strcmp(agnameof(siblings->items[i]), name) == 0) return true;
    }
    return false;
}

/* The attributes and subgraphs of the root or of a subgraph. */
static void write_scope(graph_t *graph, struct list *subgraphs, FILE *out) {
    fputs("graph ", out);
    write_attributes(graph, AGRAPH, out);
    write_label_size("_label_size", GD_label(graph), out);
    fputs("]\n", out);

    struct list children = {0};
    for (graph_t *child = agfstsubg(graph); child; child = agnxtsubg(child)) append(&children, child);
    sort_by_age(&children);
    for (size_t i = 0; i < children.count; i++) {
        graph_t *child = children.items[i];
        append(subgraphs, child);
        fputs("subgraph ", out);
        /* Only a twin gets another name, since lhead and ltail refer to it. */
        if (has_twin(child, &children)) write_name(child, out);
        else write_quoted(agnameof(child), out);
        fputs("{\n", out);
        write_scope(child, subgraphs, out);
        for (node_t *node = agfstnode(child); node; node = agnxtnode(child, node)) write_name(node, out);
        fputs("}\n", out);
    }
    free(children.items);
}

void describe(struct inventory *inventory, FILE *out) {
    graph_t *graph = inventory->graph;
    fputs(agisdirected(graph) ? "digraph {\n" : "graph {\n", out);
    for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
        append(&inventory->nodes, node);
        write_node(node, out);
        for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) append(&inventory->edges, edge);
    }
    write_scope(graph, &inventory->subgraphs, out);
    sort_by_age(&inventory->edges);
    for (size_t i = 0; i < inventory->edges.count; i++) write_edge(inventory->edges.items[i], out);
    fputs("}\n", out);
}
