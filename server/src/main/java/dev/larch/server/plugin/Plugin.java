package dev.larch.server.plugin;

import dev.larch.common.settings.Setting;
import java.util.List;

/**
 * Adds routes and kinds of persistent task. A plugin is a jar in {@code plugins/} that names its implementation in
 * {@code META-INF/services/dev.larch.server.plugin.Plugin}. Install it on every node.
 */
public interface Plugin {
    String name();

    String description();

    /** The node settings that the plugin reads; without a declaration, a setting stops the node as unknown. */
    default List<Setting<?>> settings() {
        return List.of();
    }

    /** Called once for each node, before it starts. The host may be kept, and called once the node runs. */
    void install(PluginHost host);
}
