package dev.larch.server.embed;

import dev.larch.cluster.Cluster;
import dev.larch.cluster.Fabric;
import dev.larch.cluster.transport.NetworkAddresses;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Versions;
import dev.larch.node.Node;
import dev.larch.node.breakers.Breakers;
import dev.larch.server.api.AllRoutes;
import dev.larch.server.dialect.Dialects;
import dev.larch.server.dialect.version2.warmers.WarmerStore;
import dev.larch.server.http.HttpServer;
import dev.larch.server.http.HttpSettings;
import dev.larch.server.logging.LogSettings;
import dev.larch.server.plugin.NodePluginHost;
import dev.larch.server.plugin.Plugin;
import dev.larch.server.plugin.PluginHost;
import dev.larch.server.plugin.Plugins;
import dev.larch.server.rest.Dispatcher;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Routes;
import dev.larch.server.security.AccessControl;
import dev.larch.server.security.HttpTls;
import io.netty.handler.ssl.SslContext;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node with its HTTP ports. */
final class Server implements AutoCloseable {
    static final Setting<String> DATA_PATH = Setting.text("path.data", "data").describe("The data folder.");

    private static final Logger LOG = LoggerFactory.getLogger(Server.class);

    private final Closer closer;
    private final Node node;
    private final URI uri;
    private final Map<String, URI> byVersion = new HashMap<>();

    private Server(Settings given, Path configFolder, Clock clock, Closer closer) {
        this.closer = closer;
        List<Plugin> plugins = Plugins.installed();
        SettingCatalog catalog = catalog(plugins);
        Settings settings = Dialects.withOldNamesReplaced(given, catalog);
        catalog.validate(settings);
        LogSettings.apply(settings);
        InetAddress host = NetworkAddresses.bindAddress(settings, HttpSettings.HOST.get(settings));
        AccessControl access = new AccessControl(configFolder);
        access.requireProtection(host, settings);
        SslContext tls = HttpTls.context(settings, configFolder);
        Path data = Path.of(DATA_PATH.get(settings)).toAbsolutePath();
        node = closer.add(Node.open(settings, catalog, data, configFolder, Surroundings.system(clock), Fabric.REAL));
        Cluster cluster = node.cluster();
        Breakers breakers = node.breakers();
        LogSettings.follow(cluster.service());
        node.names().setRights(access::allows, access::isSuperuser);
        node.tasks().setSuperusers(access::isSuperuser);
        HttpServer http = closer.add(new HttpServer(settings, node.httpConnections()));
        http.watchWith(node.pools().essential());
        HttpServer.Port main = http.bind(new InetSocketAddress(host, HttpSettings.PORT.get(settings)), tls);
        String published = NetworkAddresses.publishAddress(host).getHostAddress();
        String address = NetworkAddresses.format(published, main.address().getPort());
        uri = URI.create((tls == null ? "http://" : "https://") + address);
        cluster.setHttpAddress(address);
        Routes routes = AllRoutes.of(node);
        InnerRequests inner = new InnerRequests(routes, node.taskRegistry(), access);
        PluginHost pluginHost = new NodePluginHost(
                settings, clock, routes, inner, cluster.service(), node.persistentTasks(), node.tasks());
        plugins.forEach(plugin -> plugin.install(pluginHost));
        Dispatcher dispatcher = new Dispatcher(
                routes,
                node.pools(),
                node.taskRegistry(),
                access,
                cluster.isSingleNode(),
                node.monitoring().requests(),
                breakers.request(),
                breakers.inFlight());
        Dialects dialects = new Dialects(routes, inner, new WarmerStore(cluster.service(), node.names()));
        Map<HttpServer.Port, String> ports = new LinkedHashMap<>(Map.of(main, Dialects.VERSION.get(settings)));
        Dialects.PORTS
                .get(settings)
                .forEach((port, version) -> ports.put(http.bind(new InetSocketAddress(host, port), tls), version));
        node.start();
        ports.forEach((port, version) -> {
            port.serve(dispatcher, dialects.ofPort(version), breakers.inFlight(), breakers.request());
            byVersion.putIfAbsent(
                    version,
                    uri.resolve("//"
                            + NetworkAddresses.format(published, port.address().getPort())));
        });
        LOG.info("Larch {} serves {} with its data in {}", Versions.LARCH, uri, data);
    }

    static Server start(Settings settings, Path configFolder, Clock clock) {
        return Closer.build(closer -> new Server(settings, configFolder, clock, closer));
    }

    static SettingCatalog catalog(List<Plugin> plugins) {
        List<Setting<?>> settings = new ArrayList<>(Node.SETTINGS);
        settings.add(DATA_PATH);
        settings.addAll(HttpSettings.SETTINGS);
        settings.addAll(HttpTls.SETTINGS);
        settings.addAll(LogSettings.SETTINGS);
        settings.addAll(Dialects.SETTINGS);
        plugins.forEach(plugin -> settings.addAll(plugin.settings()));
        return new SettingCatalog(settings);
    }

    Node node() {
        return node;
    }

    URI uri() {
        return uri;
    }

    URI uri(String version) {
        URI found = byVersion.get(version);
        if (found == null) {
            throw LarchException.illegalArgument(
                    "no port speaks [" + version + "]; see [" + Dialects.PORTS.key() + "]");
        }
        return found;
    }

    @Override
    public synchronized void close() {
        LOG.info("The node at {} is stopping", uri);
        node.pools().essential().stopWatching();
        closer.close();
        LOG.info("The node at {} has stopped", uri);
    }
}
