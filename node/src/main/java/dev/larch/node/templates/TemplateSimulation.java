package dev.larch.node.templates;

import java.util.List;

/**
 * What a composable template would give an index.
 *
 * @param definition with its mappings in their canonical form
 * @param overlapping the other templates that match some of the same names, the legacy ones first
 */
public record TemplateSimulation(IndexDefinition definition, List<Overlap> overlapping) {
    /** Another template, and its patterns. */
    public record Overlap(String name, List<String> patterns) {}
}
