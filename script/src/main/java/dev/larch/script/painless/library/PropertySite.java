package dev.larch.script.painless.library;

import dev.larch.script.FirstValue;
import dev.larch.script.painless.runtime.ScriptBudget;
import dev.larch.script.painless.runtime.Subscripts;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One place in a script that says {@code value.name}: a getter or setter, a map's key, or a list's index. */
public final class PropertySite {
    private static final Object[] NO_ARGUMENTS = {};

    private final String name;
    private final @Nullable Integer index;
    private final boolean isValue;
    private final boolean isEmptiness;
    private final MemberSite getter;
    private final MemberSite setter;

    public PropertySite(String name) {
        this.name = name;
        this.index = name.length() < 10 && name.chars().allMatch(Character::isDigit) ? Integer.valueOf(name) : null;
        this.isValue = name.equals("value");
        this.isEmptiness = name.equals("empty");
        this.getter = MemberSite.getter(name);
        this.setter = MemberSite.setter(name);
    }

    /** The type of the property on a value of a static type; null if there is no such property. */
    public @Nullable Class<?> typeOn(Class<?> type) {
        if (type.isArray() && name.equals("length")) {
            return int.class;
        }
        List<ScriptMember> getters = type == Object.class ? List.of() : getter.find(type);
        if (!getters.isEmpty()) {
            return getters.getFirst().returnType();
        }
        boolean isElement = Map.class.isAssignableFrom(type) || (List.class.isAssignableFrom(type) && index != null);
        return type == Object.class || isElement || !setter.find(type).isEmpty() ? Object.class : null;
    }

    public @Nullable Object get(@Nullable Object target, ScriptBudget budget) {
        if (isValue && target instanceof FirstValue values) {
            return values.getValue();
        }
        if (target instanceof Map<?, ?> map && !isEmptiness) {
            return map.get(name);
        }
        List<ScriptMember> getters = getter.find(present(target).getClass());
        if (!getters.isEmpty()) {
            return MemberSite.call(getters, target, NO_ARGUMENTS, budget);
        }
        if (name.equals("length") && present(target).getClass().isArray()) {
            return java.lang.reflect.Array.getLength(target);
        }
        return Subscripts.get(target, key(present(target), "getter"), budget);
    }

    public void set(@Nullable Object target, @Nullable Object value, ScriptBudget budget) {
        List<ScriptMember> setters = target instanceof Map<?, ?>
                ? List.of()
                : setter.find(present(target).getClass());
        if (setters.isEmpty()) {
            Subscripts.set(target, key(present(target), "setter"), value, budget);
        } else {
            MemberSite.call(setters, target, new @Nullable Object[] {value}, budget);
        }
    }

    private Object key(Object target, String accessor) {
        if (target instanceof Map<?, ?>) {
            return name;
        }
        if (target instanceof List<?> && index != null) {
            return index;
        }
        throw new IllegalArgumentException(
                "dynamic " + accessor + " [" + target.getClass().getName() + ", " + name + "] not found");
    }

    private Object present(@Nullable Object target) {
        if (target == null) {
            throw new NullPointerException("cannot access method/field [" + name + "] from a null def reference");
        }
        return target;
    }
}
