package dev.larch.cluster.wire;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The classes that a message may name. Anything else is refused before it is loaded. */
final class WireTypes {
    private static final List<String> PACKAGES =
            List.of("dev.larch.", "org.apache.lucene.", "java.time.", "java.util.concurrent.TimeUnit");
    private static final List<Class<?>> ARRAY_ELEMENTS = List.of(
            boolean.class,
            char.class,
            short.class,
            int.class,
            long.class,
            float.class,
            double.class,
            byte[].class,
            int[].class,
            long[].class,
            float[].class,
            double[].class,
            String.class,
            Object.class);
    private static final Map<String, Class<?>> KNOWN = new ConcurrentHashMap<>();

    static {
        ARRAY_ELEMENTS.forEach(type -> KNOWN.put(type.getName(), type));
    }

    private WireTypes() {}

    static boolean isAllowed(String name) {
        return KNOWN.containsKey(name) || PACKAGES.stream().anyMatch(name::startsWith);
    }

    static Class<?> find(String name) throws ClassNotFoundException {
        Class<?> type = KNOWN.get(name);
        if (type == null) {
            if (!isAllowed(name)) {
                throw new ClassNotFoundException(name + " may not cross the network");
            }
            type = Class.forName(name, false, WireTypes.class.getClassLoader());
            KNOWN.put(name, type);
        }
        return type;
    }
}
