package dev.larch.server.logging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.settings.Settings;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;

class LogLevelsTest {
    private static final String SEGMENT = "org.apache.ratis.server.raftlog.segmented.LogSegment";
    private static final String APPENDER = "org.apache.ratis.server.leader.LogAppender";
    private static final String JOINING = "dev.larch.cluster.membership.Joining";
    private static final String TRANSPORT = "dev.larch.cluster.transport.Transport";

    @Test
    void ratisWarnsOfItsFilesAndOfNothingElse() {
        assertThat(levels(Map.of()).of(SEGMENT)).isEqualTo(LogLevel.WARN);
        assertThat(levels(Map.of()).of(APPENDER)).isEqualTo(LogLevel.ERROR);
        assertThat(levels(Map.of("_root", "debug")).of(APPENDER)).isEqualTo(LogLevel.ERROR);
        assertThat(levels(Map.of("_root", "off")).of(SEGMENT)).isEqualTo(LogLevel.OFF);
        assertThat(levels(Map.of("org.apache.ratis", "debug")).of(SEGMENT)).isEqualTo(LogLevel.DEBUG);
    }

    @Test
    void theLongestWholeNameWins() {
        LogLevels levels = levels(Map.of("level", "WARN", "dev.larch.cluster", "Debug", JOINING, "fatal"));
        assertThat(levels.of(JOINING)).isEqualTo(LogLevel.ERROR);
        assertThat(levels.of(TRANSPORT)).isEqualTo(LogLevel.DEBUG);
        assertThat(levels.of("dev.larch.clusters.Other")).isEqualTo(LogLevel.WARN);
    }

    @Test
    void elasticsearchsNamesReachTheirCounterparts() {
        for (String name : new String[] {
            "discovery",
            "org.elasticsearch.discovery",
            "org.elasticsearch.cluster",
            "org.elasticsearch.cluster.coordination.Coordinator"
        }) {
            assertThat(levels(Map.of(name, "trace")).of(JOINING)).as(name).isEqualTo(LogLevel.TRACE);
            assertThat(levels(Map.of(name, "trace")).of(TRANSPORT)).as(name).isEqualTo(LogLevel.INFO);
        }
        assertThat(levels(Map.of("org.elasticsearch", "debug")).of(TRANSPORT)).isEqualTo(LogLevel.DEBUG);
        LogLevels quietSlowLog = levels(Map.of("index.search.slowlog", "off"));
        assertThat(quietSlowLog.of("index.search.slowlog.query")).isEqualTo(LogLevel.OFF);
        assertThat(quietSlowLog.of("dev.larch.index.shard.ShardHealth")).isEqualTo(LogLevel.INFO);
    }

    @Test
    void settingsOutrankSystemProperties() {
        Properties properties = new Properties();
        properties.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
        properties.setProperty("org.slf4j.simpleLogger.log.dev.larch.cluster", "debug");
        LogLevels levels = new LogLevels(Settings.of(Map.of("logger.transport", "warn")), properties);
        assertThat(levels.of(JOINING)).isEqualTo(LogLevel.DEBUG);
        assertThat(levels.of(TRANSPORT)).isEqualTo(LogLevel.WARN);
        assertThat(levels.of("other")).isEqualTo(LogLevel.ERROR);
    }

    @Test
    void anUnknownLevelIsNamed() {
        assertThatThrownBy(() -> levels(Map.of("_root", "loud"))).hasMessageContainingAll("[loud]", "[logger._root]");
    }

    private static LogLevels levels(Map<String, String> byName) {
        return new LogLevels(Settings.of(byName).prefixed("logger."), new Properties());
    }
}
