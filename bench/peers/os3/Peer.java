import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.opensearch.Version;
import org.opensearch.common.settings.Settings;
import org.opensearch.env.Environment;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.plugins.PluginInfo;

/** Starts OpenSearch 3.9.0 from its published jars. Arguments are key=value settings. */
public class Peer extends Node {
    Peer(Environment environment) {
        super(
                environment,
                Stream.of(
                                "org.opensearch.transport.Netty4ModulePlugin",
                                "org.opensearch.analysis.common.CommonAnalysisModulePlugin",
                                "org.opensearch.painless.PainlessModulePlugin",
                                "org.opensearch.index.reindex.ReindexModulePlugin",
                                "org.opensearch.join.ParentJoinModulePlugin")
                        .map(name ->
                                new PluginInfo(name, name, "1", Version.CURRENT, "21", name, null, List.of(), false))
                        .toList(),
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
