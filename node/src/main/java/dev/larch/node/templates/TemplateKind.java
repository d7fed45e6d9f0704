package dev.larch.node.templates;

/** The kinds of template. Each has a section of the cluster state, which holds the templates as their APIs print them. */
public enum TemplateKind {
    LEGACY("templates", "index_template"),
    COMPOSABLE("index_templates", "index template"),
    COMPONENT("component_templates", "component template");

    private final String section;
    private final String label;

    TemplateKind(String section, String label) {
        this.section = section;
        this.label = label;
    }

    public String section() {
        return section;
    }

    /** What messages call a template of this kind. */
    public String label() {
        return label;
    }
}
