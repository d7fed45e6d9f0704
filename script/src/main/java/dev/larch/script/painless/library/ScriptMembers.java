package dev.larch.script.painless.library;

import dev.larch.script.ScriptApi;
import dev.larch.script.ScriptDate;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.ScriptFunction;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the members of a class that the allow-list, the extensions or {@link ScriptApi} open to scripts. */
public final class ScriptMembers {
    private static final ClassValue<List<ScriptMember>> DECLARED = new ClassValue<>() {
        @Override
        protected List<ScriptMember> computeValue(Class<?> type) {
            return scan(type);
        }
    };

    private ScriptMembers() {}

    /** The instance methods of a name and arity, from the nearest supertype that has any. */
    public static List<ScriptMember> methods(Class<?> type, String name, int arity) {
        for (Class<?> supertype : supertypes(Casts.boxed(type))) {
            List<ScriptMember> found = matching(supertype, name, arity, false);
            if (!found.isEmpty()) {
                return found;
            }
        }
        return type == ScriptDate.class ? methods(ZonedDateTime.class, name, arity) : List.of();
    }

    /** The static methods of a name and arity, or the constructors for {@link ScriptMember#CONSTRUCTOR}. */
    public static List<ScriptMember> statics(Class<?> type, String name, int arity) {
        return matching(type, name, arity, true);
    }

    public static List<ScriptMember> getters(Class<?> type, String property) {
        List<ScriptMember> getters = methods(type, accessor("get", property), 0);
        return getters.isEmpty() ? methods(type, accessor("is", property), 0) : getters;
    }

    public static List<ScriptMember> setters(Class<?> type, String property) {
        return methods(type, accessor("set", property), 1);
    }

    /** The constants of a listed class. */
    public static List<Field> constants(Class<?> type) {
        return Arrays.stream(type.getFields())
                .filter(field -> Modifier.isStatic(field.getModifiers()) && Modifier.isFinal(field.getModifiers()))
                .filter(field -> AllowList.allows(field.getType()))
                .toList();
    }

    /** What is listed for the class itself, without its supertypes. */
    public static List<ScriptMember> declared(Class<?> type) {
        return DECLARED.get(type);
    }

    /** The class, its superclasses, their interfaces, and last of all {@code Object}. */
    public static Set<Class<?>> supertypes(Class<?> type) {
        List<Class<?>> found = new ArrayList<>();
        for (Class<?> next = type; next != null && next != Object.class; next = next.getSuperclass()) {
            found.add(next);
        }
        for (int index = 0; index < found.size(); index++) {
            found.addAll(List.of(found.get(index).getInterfaces()));
        }
        found.add(Object.class);
        // Keeping each type's last place puts an interface after all that extend it.
        return new LinkedHashSet<>(found.reversed()).reversed();
    }

    private static String accessor(String prefix, String property) {
        return prefix + Character.toUpperCase(property.charAt(0)) + property.substring(1);
    }

    private static List<ScriptMember> matching(Class<?> type, String name, int arity, boolean isStatic) {
        return declared(type).stream()
                .filter(member -> member.name().equals(name) && member.isStatic() == isStatic)
                .filter(member ->
                        arity == ScriptFunction.ANY_ARITY || member.parameters().size() == arity)
                .toList();
    }

    private static List<ScriptMember> scan(Class<?> type) {
        if (ScriptApi.class.isAssignableFrom(type)) {
            return Arrays.stream(type.getDeclaredMethods())
                    .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isBridge())
                    .filter(method -> !Modifier.isStatic(method.getModifiers()))
                    .map(method -> ScriptMember.of(method, type))
                    .toList();
        }
        Set<String> rules = AllowList.rulesFor(type);
        if (rules == null) {
            return List.of();
        }
        List<ScriptMember> members = new ArrayList<>(Extensions.BY_OWNER.getOrDefault(type, List.of()));
        Set<String> taken = members.stream()
                .map(member -> member.name() + member.parameters().size())
                .collect(Collectors.toSet());
        List<Executable> candidates = new ArrayList<>(List.of(type.getConstructors()));
        candidates.addAll(List.of(type.getMethods()));
        candidates.removeIf(candidate -> !isListed(candidate, type, rules));
        candidates.sort(Comparator.comparing(Executable::isSynthetic).thenComparing(Executable::toString));
        Set<String> direct = new HashSet<>();
        for (Executable candidate : candidates) {
            String key = nameOf(candidate) + candidate.getParameterCount();
            if (!candidate.isSynthetic()) {
                direct.add(key);
            }
            // A bridge counts only where it is the one way to a method of a hidden superclass.
            if (!taken.contains(key) && !(candidate.isSynthetic() && direct.contains(key))) {
                members.add(ScriptMember.of(candidate, type));
            }
        }
        return List.copyOf(members);
    }

    private static boolean isListed(Executable candidate, Class<?> type, Set<String> rules) {
        String name = nameOf(candidate);
        String signature = Arrays.stream(candidate.getParameterTypes())
                .map(Class::getSimpleName)
                .collect(Collectors.joining(",", name + "(", ")"));
        boolean byStar = rules.contains("*") && candidate.getDeclaringClass() == type && !rules.contains("-" + name);
        return (byStar || rules.contains(name) || rules.contains(signature))
                && Arrays.stream(candidate.getParameterTypes()).allMatch(AllowList::allows)
                && (!(candidate instanceof Method method) || AllowList.allows(method.getReturnType()));
    }

    private static String nameOf(Executable candidate) {
        return candidate instanceof Method ? candidate.getName() : ScriptMember.CONSTRUCTOR;
    }

    private static final class Extensions {
        static final Map<Class<?>, List<ScriptMember>> BY_OWNER = Stream.of(
                        TextExtensions.class,
                        RegexExtensions.class,
                        CollectionExtensions.class,
                        MapExtensions.class,
                        StreamExtensions.class,
                        DateExtensions.class)
                .flatMap(holder -> Arrays.stream(holder.getDeclaredMethods()))
                .filter(method -> !Modifier.isPrivate(method.getModifiers()) && !method.isSynthetic())
                .map(ScriptMember::extension)
                .collect(Collectors.collectingAndThen(Collectors.groupingBy(ScriptMember::owner), Map::copyOf));
    }
}
