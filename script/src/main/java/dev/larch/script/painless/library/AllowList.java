package dev.larch.script.painless.library;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The classes that scripts may name, read from {@code allow-list.txt}. A class is loaded when it is first named. */
public final class AllowList {
    private static final Map<String, Class<?>> BUILT_IN = Map.of(
            "def", Object.class,
            "void", void.class,
            "boolean", boolean.class,
            "byte", byte.class,
            "short", short.class,
            "char", char.class,
            "int", int.class,
            "long", long.class,
            "float", float.class,
            "double", double.class);
    private static final Map<String, String> CLASS_NAMES;
    private static final Map<String, Set<String>> RULES;

    static {
        Map<String, String> classNames = new HashMap<>();
        Map<String, Set<String>> rulesByClass = new TreeMap<>();
        String packageName = "";
        for (String line : read().replace("\n  ", " ").lines().toList()) {
            if (line.startsWith("[")) {
                packageName = line.substring(1, line.length() - 1);
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                declare(packageName, line, classNames, rulesByClass);
            }
        }
        CLASS_NAMES = Collections.unmodifiableMap(classNames);
        RULES = Collections.unmodifiableMap(rulesByClass);
    }

    private AllowList() {}

    private static String read() {
        try (InputStream in = Objects.requireNonNull(AllowList.class.getResourceAsStream("allow-list.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r", "");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void declare(
            String packageName, String line, Map<String, String> classNames, Map<String, Set<String>> rulesByClass) {
        int colon = line.indexOf(':');
        Set<String> rules = Set.of(line.substring(colon + 1).strip().split(" "));
        for (String declared : line.substring(0, colon).split(" ")) {
            String[] names = declared.split("=");
            String className = packageName + "." + names[0];
            rulesByClass.put(className, rules);
            classNames.put(names[names.length - 1].replace('$', '.'), className);
            classNames.put(className.replace('$', '.'), className);
        }
    }

    /** The type that a script means by a name such as {@code int}, {@code Map.Entry} or {@code def[]}. */
    public static @Nullable Class<?> find(String name) {
        if (name.endsWith("[]")) {
            Class<?> element = find(name.substring(0, name.length() - 2));
            return element == null || element == void.class ? null : element.arrayType();
        }
        String className = CLASS_NAMES.get(name);
        return className == null ? BUILT_IN.get(name) : load(className);
    }

    /** Every listed class, by name. */
    public static List<Class<?>> classes() {
        return RULES.keySet().stream().<Class<?>>map(AllowList::load).toList();
    }

    static boolean allows(Class<?> type) {
        return type.isArray() ? allows(type.componentType()) : type.isPrimitive() || RULES.containsKey(type.getName());
    }

    /** The words that follow the class in the list; null if it is not listed. */
    static @Nullable Set<String> rulesFor(Class<?> type) {
        return RULES.get(type.getName());
    }

    private static Class<?> load(String className) {
        try {
            return Class.forName(className);
        } catch (ClassNotFoundException missing) {
            throw new IllegalStateException("the allow-list names a missing class", missing);
        }
    }
}
