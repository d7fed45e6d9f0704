import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.node.NodeBuilder;

/** Starts Elasticsearch 2.4.6 from its published jars. Arguments are key=value settings. */
public class Peer {
    public static void main(String[] args) throws Exception {
        Settings.Builder settings = Settings.builder();
        for (String arg : args) {
            settings.put(arg.split("=", 2)[0], arg.split("=", 2)[1]);
        }
        NodeBuilder.nodeBuilder().settings(settings).node();
        Thread.currentThread().join();
    }
}
