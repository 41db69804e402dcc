//! Results and errors as the `Answer` of `js/src/protocol.ts`.

use mlvo_layout::{Error, Layout, Report, Warning};
use serde_json::{Value, json};

pub fn success(output: Value, report: &Report, warnings: &[Warning]) -> Value {
    // A value that comes from no file has line 0.
    let warning =
        |warning: &Warning| json!({"line": warning.line.filter(|&line| line > 0), "message": warning.message});
    let mut answer = json!({
        "objective": report.objective,
        "value": report.value,
        "bestValue": report.best_value,
        "lowerBound": report.lower_bound,
        "optimal": report.optimal,
        "status": report.status,
        "crossings": report.drawn_crossings,
        "cells": report.nodes,
        "warnings": warnings.iter().map(warning).collect::<Value>(),
    });
    answer["output"] = output;
    answer
}

pub fn failure(error: &Error) -> Value {
    let fault = match error {
        Error::Syntax { line, column, cause, .. } => {
            json!({"kind": "syntax", "cause": cause, "line": line, "column": column})
        }
        Error::TooLarge(cause) => json!({"kind": "too-large", "cause": cause}),
        other => json!({"kind": "invalid", "cause": other.to_string()}),
    };
    json!({"fault": fault})
}

pub fn geometry(layout: &Layout) -> Value {
    let edges = layout.edges().map(|edge| {
        json!({
            "curve": edge.curve,
            "tailTip": edge.tail_tip,
            "headTip": edge.head_tip,
            "label": edge.label,
            "tailLabel": edge.tail_label,
            "headLabel": edge.head_label,
        })
    });
    let nodes = layout.nodes().map(|node| json!({"centre": node.centre, "size": node.size}));
    let clusters = (layout.clusters()).map(
        |cluster| json!({"name": cluster.name, "centre": cluster.centre, "size": cluster.size, "label": cluster.label}),
    );
    json!({
        "size": layout.size(),
        "nodes": nodes.collect::<Value>(),
        "edges": edges.collect::<Value>(),
        "clusters": clusters.collect::<Value>(),
    })
}
