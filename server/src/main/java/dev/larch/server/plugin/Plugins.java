package dev.larch.server.plugin;

import java.util.List;
import java.util.ServiceLoader;

/** Finds the plugins on the class path, where the launcher puts the jars of {@code plugins/}. */
public final class Plugins {
    private Plugins() {}

    /** New instances, so that nodes in one JVM share nothing. */
    public static List<Plugin> installed() {
        return ServiceLoader.load(Plugin.class, Plugin.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .toList();
    }
}
