package dev.larch.attachment;

import dev.larch.server.plugin.Plugin;
import dev.larch.server.plugin.PluginHost;

/** Shows this jar among a node's plugins. The work is {@link TikaReader}'s, which mappings find by themselves. */
public final class AttachmentPlugin implements Plugin {
    @Override
    public String name() {
        return "attachment";
    }

    @Override
    public String description() {
        return "The attachment field type, which indexes the text of PDF, Office, HTML and text files";
    }

    @Override
    public void install(PluginHost host) {}
}
