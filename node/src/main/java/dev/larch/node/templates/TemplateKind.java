package dev.larch.node.templates;

import dev.larch.cluster.state.Section;

/** The kinds of template. Each has a section of the cluster state, and names of its own. */
public enum TemplateKind {
    LEGACY("index_template"),
    COMPOSABLE("index template"),
    COMPONENT("component template");

    private final String label;

    TemplateKind(String label) {
        this.label = label;
    }

    Section<? extends Template> section() {
        return switch (this) {
            case LEGACY -> LegacyTemplate.SECTION;
            case COMPOSABLE -> ComposableTemplate.SECTION;
            case COMPONENT -> ComponentTemplate.SECTION;
        };
    }

    /** What messages call a template of this kind. */
    public String label() {
        return label;
    }
}
