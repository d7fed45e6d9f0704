package dev.larch.server.logging;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Applies a node's settings to the log. Where an application has brought its own backend, that one decides. */
public final class LogSettings {
    static final String PREFIX = "logger.";
    static final Setting<LogLevel> LEVELS = Setting.of(PREFIX + "*", "info", LogLevel::parse)
            .dynamic()
            .describe("The level of a logger and of those below it; logger._root sets all.");
    private static final Setting<Format> FORMAT = Setting.choice("log.format", Format.TEXT)
            .describe("Whether the log has lines of text, or a JSON object on each line: text or json.");

    public static final List<Setting<?>> SETTINGS = List.of(LEVELS, FORMAT);

    private enum Format {
        TEXT,
        JSON
    }

    private LogSettings() {}

    /** To be called before the node logs anything. */
    public static void apply(Settings settings) {
        boolean json = FORMAT.get(settings) == Format.JSON;
        if (LoggerFactory.getILoggerFactory() instanceof LogControl control) {
            control.setLevels(settings);
            if (json) {
                control.writeJson(ClusterSettings.CLUSTER_NAME.get(settings), ClusterSettings.NODE_NAME.get(settings));
            }
        } else if (json || !settings.under(PREFIX).isEmpty()) {
            warnOfNoEffect();
        }
    }

    /** Makes the levels follow the cluster's settings. To be called before the cluster starts. */
    public static void follow(ClusterService service) {
        if (FORMAT.get(service.settings()) == Format.JSON
                && LoggerFactory.getILoggerFactory() instanceof LogControl control) {
            control.writeJson(
                    ClusterSettings.CLUSTER_NAME.get(service.settings()),
                    service.localNode().name());
        }
        service.addListener((before, after) -> {
            boolean changed = !before.persistentSettings().equals(after.persistentSettings())
                    || !before.transientSettings().equals(after.transientSettings());
            if (changed
                    && !before.settings().under(PREFIX).equals(after.settings().under(PREFIX))) {
                setLevels(service.settings());
            }
        });
    }

    private static void setLevels(Settings settings) {
        if (LoggerFactory.getILoggerFactory() instanceof LogControl control) {
            control.setLevels(settings);
        } else {
            warnOfNoEffect();
        }
    }

    private static void warnOfNoEffect() {
        LoggerFactory.getLogger(LogSettings.class)
                .warn("[logger.*] and [log.format] have no effect on this node: its application has its own backend");
    }
}
