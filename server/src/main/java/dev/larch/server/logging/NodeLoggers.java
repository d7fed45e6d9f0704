package dev.larch.server.logging;

import dev.larch.common.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.simple.SimpleLoggerFactory;

/** All loggers of the process. */
final class NodeLoggers extends SimpleLoggerFactory implements LogControl {
    private final List<NodeLogger> created = new ArrayList<>();
    private LogLevels levels = new LogLevels(Settings.EMPTY, System.getProperties());
    private volatile @Nullable JsonLines json;

    @Override
    protected synchronized Logger createLogger(String name) {
        NodeLogger logger = new NodeLogger(name, levels.of(name), this);
        created.add(logger);
        return logger;
    }

    @Override
    public synchronized void setLevels(Settings settings) {
        levels = new LogLevels(settings, System.getProperties());
        for (NodeLogger logger : created) {
            logger.setLevel(levels.of(logger.getName()));
        }
    }

    @Override
    public void writeJson(String clusterName, String nodeName) {
        if (json == null) {
            JdkLogBridge.install();
        }
        json = new JsonLines(clusterName, nodeName);
    }

    /** Null while the log is text. */
    @Nullable
    JsonLines json() {
        return json;
    }
}
