import java.util.List;
import java.util.Map;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.env.Environment;
import org.elasticsearch.node.InternalSettingsPreparer;
import org.elasticsearch.node.Node;

/** Starts Elasticsearch 7.10.2 from its published jars. Arguments are key=value settings. */
public class Peer extends Node {
    Peer(Environment environment) {
        super(
                environment,
                List.of(
                        org.elasticsearch.transport.Netty4Plugin.class,
                        org.elasticsearch.analysis.common.CommonAnalysisPlugin.class,
                        org.elasticsearch.painless.PainlessPlugin.class,
                        org.elasticsearch.index.reindex.ReindexPlugin.class,
                        org.elasticsearch.ingest.common.IngestCommonPlugin.class,
                        org.elasticsearch.join.ParentJoinPlugin.class,
                        org.elasticsearch.index.mapper.MapperExtrasPlugin.class,
                        org.elasticsearch.percolator.PercolatorPlugin.class,
                        org.elasticsearch.script.mustache.MustachePlugin.class),
                true);
    }

    public static void main(String[] args) throws Exception {
        Settings.Builder settings = Settings.builder();
        for (String arg : args) {
            settings.put(arg.split("=", 2)[0], arg.split("=", 2)[1]);
        }
        new Peer(InternalSettingsPreparer.prepareEnvironment(settings.build(), Map.of(), null, () -> "peer")).start();
        Thread.currentThread().join();
    }
}
