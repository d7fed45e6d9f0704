package dev.larch.node.templates;

import java.util.List;

/** A template of any kind. */
public sealed interface Template permits LegacyTemplate, ComposableTemplate, ComponentTemplate {
    TemplateKind kind();

    /** The names of the indices that it applies to. A component template has none. */
    List<String> patterns();
}
