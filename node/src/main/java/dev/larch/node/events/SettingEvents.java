package dev.larch.node.events;

import dev.larch.cluster.state.Difference;
import dev.larch.common.settings.Settings;
import java.util.function.Predicate;

/** Logs changes of settings. */
final class SettingEvents {
    private SettingEvents() {}

    /** Logs each setting that differs, with its value unless that is hidden. */
    static void log(EventLog log, String owner, Settings before, Settings after, Predicate<String> hidden) {
        Difference.between(before.values(), after.values(), (key, _, _) -> {
            if (!after.has(key)) {
                log.info("{} setting [{}] was reset", owner, key);
            } else if (hidden.test(key)) {
                log.info("{} setting [{}] was changed", owner, key);
            } else {
                log.info("{} setting [{}] is now [{}]", owner, key, after.get(key));
            }
        });
    }
}
