/* What the parts of the plugin share. lib.rs defines and documents the mlvo_ items. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* Without graphviz/ in front, so that only the headers that pkg-config names can be found. */
#include <gvplugin_layout.h>

struct mlvo_frame {
    pointf lower_left, upper_right, label;
};

struct mlvo_route {
    const pointf *curve;
    size_t curve_length;
    pointf tail_tip, head_tip, label, xlabel, tail_label, head_label;
};

struct mlvo_receiver {
    void *state;
    void (*graph)(void *state, const struct mlvo_frame *frame);
    void (*cluster)(void *state, size_t subgraph, ptrdiff_t parent, const struct mlvo_frame *frame);
    void (*node)(void *state, size_t index, ptrdiff_t cluster, pointf centre, pointf xlabel);
    void (*edge)(void *state, size_t index, const struct mlvo_route *route);
    void (*message)(bool is_error, const char *text);
};

void mlvo_lay_out(const char *text, size_t length, const struct mlvo_receiver *receiver);

struct list {
    void **items;
    size_t count;
};

/* A graph's objects, in the order in which the text names them. */
struct inventory {
    graph_t *graph;
    struct list nodes, edges, subgraphs;
};

/* Writes a measured graph as DOT, and fills the lists of the inventory. */
void describe(struct inventory *inventory, FILE *out);

/* Like Graphviz itself, this ends the process when memory runs out. */
void *resize(void *memory, size_t count, size_t size);
