/* The layout engine that Graphviz loads as `mlvo`. Graphviz measures the graph, the Rust half lays
 * it out, and the positions go into the records that Graphviz's renderers read. */

#include "mlvo.h"

#include <gvc.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* libgvc exports these for layout engines, but installs no header for them. */
void common_init_node(node_t *node);
int common_init_edge(edge_t *edge);
void gv_nodesize(node_t *node, bool flip);
void do_graph_label(graph_t *graph);
void arrow_flags(edge_t *edge, int *tail_arrow, int *head_arrow);
bezier *new_spline(edge_t *edge, size_t length);
void dotneato_postprocess(graph_t *graph);
void gv_cleanup_node(node_t *node);
void gv_cleanup_edge(edge_t *edge);
void free_label(textlabel_t *label);
bool is_a_cluster(graph_t *graph);
extern int State, EdgeLabelsDone;
enum { STATE_WITH_SPLINES = 1 };

/* Graphviz's records change from version to version, even where the number of its plugins does not. With
 * wrong offsets we could not even leave an empty layout behind, so the process ends. */
static void refuse_other_versions(void) {
    GVC_t *context = gvNEWcontext(NULL, false);
    const char *running = gvcVersion(context);
    if (strcmp(running, BUILT_FOR) != 0) {
        fprintf(stderr, "Error: mlvo: the plugin was built for Graphviz %s, and this is %s; ", BUILT_FOR, running);
        fputs("rebuild it with `make -C plugin install`\n", stderr);
        exit(EXIT_FAILURE);
    }
    /* gvFreeContext would also free what the running context uses. */
    free(context);
}

/* Like dot, we read no label that is never drawn: it may be malformed. */
static void measure_subgraphs(graph_t *graph) {
    const char *mode = agget(agroot(graph), "clusterrank");
    bool has_clusters = !mode || (strcmp(mode, "global") != 0 && strcmp(mode, "none") != 0);
    for (graph_t *child = agfstsubg(graph); child; child = agnxtsubg(child)) {
        agbindrec(child, "Agraphinfo_t", sizeof(Agraphinfo_t), true);
        if (has_clusters && is_a_cluster(child) && agfstnode(child)) do_graph_label(child);
        measure_subgraphs(child);
    }
}

static void measure(graph_t *graph) {
    for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
        agbindrec(node, "Agnodeinfo_t", sizeof(Agnodeinfo_t), true);
        common_init_node(node);
        gv_nodesize(node, false);
    }
    /* Ports need the nodes at both ends measured. */
    for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
        for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
            agbindrec(edge, "Agedgeinfo_t", sizeof(Agedgeinfo_t), true);
            common_init_edge(edge);
        }
    }
    measure_subgraphs(graph);
}

static bool is_given(pointf point) { return !isnan(point.x); }

static void place_label(textlabel_t *label, pointf centre) {
    if (!label || !is_given(centre)) return;
    label->pos = centre;
    label->set = true;
}

static void place_frame(graph_t *graph, const struct mlvo_frame *frame) {
    GD_bb(graph) = (boxf){frame->lower_left, frame->upper_right};
    place_label(GD_label(graph), frame->label);
}

static void receive_graph(void *state, const struct mlvo_frame *frame) {
    const struct inventory *inventory = state;
    place_frame(inventory->graph, frame);
}

static void receive_cluster(void *state, size_t subgraph, ptrdiff_t parent_subgraph, const struct mlvo_frame *frame) {
    const struct inventory *inventory = state;
    if (subgraph >= inventory->subgraphs.count) return;
    graph_t *cluster = inventory->subgraphs.items[subgraph];
    graph_t *parent = parent_subgraph < 0 ? inventory->graph : inventory->subgraphs.items[parent_subgraph];
    /* Graphviz counts clusters from 1. */
    int number = ++GD_n_cluster(parent);
    GD_clust(parent) = resize(GD_clust(parent), (size_t)number + 1, sizeof(graph_t *));
    GD_clust(parent)[number] = cluster;
    GD_parent(cluster) = parent_subgraph < 0 ? NULL : parent;
    place_frame(cluster, frame);
}

static void receive_node(void *state, size_t index, ptrdiff_t cluster, pointf centre, pointf xlabel) {
    const struct inventory *inventory = state;
    if (index >= inventory->nodes.count) return;
    node_t *node = inventory->nodes.items[index];
    ND_clust(node) = cluster < 0 ? NULL : inventory->subgraphs.items[cluster];
    ND_coord(node) = centre;
    place_label(ND_xlabel(node), xlabel);
}

static void receive_edge(void *state, size_t index, const struct mlvo_route *route) {
    const struct inventory *inventory = state;
    if (index >= inventory->edges.count) return;
    edge_t *edge = inventory->edges.items[index];
    place_label(ED_label(edge), route->label);
    place_label(ED_xlabel(edge), route->xlabel);
    place_label(ED_tail_label(edge), route->tail_label);
    place_label(ED_head_label(edge), route->head_label);
    if (route->curve_length == 0) return;

    bezier *spline = new_spline(edge, route->curve_length);
    memcpy(spline->list, route->curve, route->curve_length * sizeof(pointf));
    int tail_arrow, head_arrow;
    arrow_flags(edge, &tail_arrow, &head_arrow);
    if (is_given(route->tail_tip)) {
        /* A tip without an arrow of its own belongs to an opposite edge that was merged in. */
        spline->sflag = tail_arrow ? tail_arrow : head_arrow;
        spline->sp = route->tail_tip;
    }
    if (is_given(route->head_tip)) {
        spline->eflag = head_arrow;
        spline->ep = route->head_tip;
    }
}

static void receive_message(bool is_error, const char *text) { agerr(is_error ? AGERR : AGWARN, "mlvo: %s\n", text); }

static bool lies_in(node_t *node, const graph_t *cluster) {
    graph_t *around = ND_clust(node);
    while (around && around != cluster) around = GD_parent(around);
    return around != NULL;
}

/* A node that two unrelated clusters mention lies in one. Like dot, we take it out of the other. */
static void drop_foreign_members(graph_t *graph) {
    for (int number = 1; number <= GD_n_cluster(graph); number++) {
        graph_t *cluster = GD_clust(graph)[number];
        for (node_t *node = agfstnode(cluster), *next; node; node = next) {
            next = agnxtnode(cluster, node);
            if (!lies_in(node, cluster)) agdelnode(cluster, node);
        }
        drop_foreign_members(cluster);
    }
}

static void lay_out(graph_t *graph) {
    refuse_other_versions();
    measure(graph);

    struct inventory inventory = {.graph = graph};
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    if (out) describe(&inventory, out);
    if (out && fclose(out) == 0) {
        const struct mlvo_receiver receiver = {
            &inventory, receive_graph, receive_cluster, receive_node, receive_edge, receive_message,
        };
        mlvo_lay_out(text, length, &receiver);
        drop_foreign_members(graph);
    } else {
        receive_message(true, "out of memory");
    }
    free(text);
    free(inventory.nodes.items);
    free(inventory.edges.items);
    free(inventory.subgraphs.items);

    State = STATE_WITH_SPLINES;
    EdgeLabelsDone = true;
    dotneato_postprocess(graph);
}

/* The root's label and record are Graphviz's to free. */
static void clean_up_subgraphs(graph_t *graph) {
    for (graph_t *child = agfstsubg(graph); child; child = agnxtsubg(child)) {
        clean_up_subgraphs(child);
        free_label(GD_label(child));
        agdelrec(child, "Agraphinfo_t");
    }
    free(GD_clust(graph));
    GD_clust(graph) = NULL;
    GD_n_cluster(graph) = 0;
}

static void clean_up(graph_t *graph) {
    for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
        for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) gv_cleanup_edge(edge);
        gv_cleanup_node(node);
    }
    clean_up_subgraphs(graph);
}

static gvlayout_engine_t engine = {lay_out, clean_up};
/* Without LAYOUT_USES_RANKDIR, Graphviz does not turn a drawing that we have already turned. */
static gvlayout_features_t features = {0};
static gvplugin_installed_t engines[] = {{0, "mlvo", 0, &engine, &features}, {0}};
static gvplugin_api_t apis[] = {{API_layout, engines}, {0}};

__attribute__((visibility("default"))) gvplugin_library_t gvplugin_mlvo_LTX_library = {"mlvo", apis};
