package dev.larch.server.logging;

import dev.larch.common.settings.Settings;

/** What settings can change in Larch's own backend. Unlike that backend, this type loads without slf4j-simple. */
interface LogControl {
    void setLevels(Settings settings);

    /** From now on each line is a JSON object. The names are empty while they are not known. */
    void writeJson(String clusterName, String nodeName);
}
