package dev.larch.script.painless.library;

import dev.larch.script.ScriptDate;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.ScriptBudget;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One place in a script that calls a method or reads a property. It remembers what it found for the classes that it
 * has seen there, and any thread may use it.
 */
public final class MemberSite {
    private static final int MAX_REMEMBERED = 8;

    private final String description;
    private final boolean isSize;
    private final Function<Class<?>, List<ScriptMember>> finder;

    /** Read and written without a lock: entries are immutable, and a lost one is only looked up again. */
    private @Nullable Known known;

    private MemberSite(String description, Function<Class<?>, List<ScriptMember>> finder) {
        this.description = description;
        this.isSize = description.equals("size/0");
        this.finder = finder;
    }

    public static MemberSite method(String name, int arity) {
        return new MemberSite(name + "/" + arity, type -> ScriptMembers.methods(type, name, arity));
    }

    public static MemberSite getter(String property) {
        return new MemberSite(property, type -> ScriptMembers.getters(type, property));
    }

    public static MemberSite setter(String property) {
        return new MemberSite(property, type -> ScriptMembers.setters(type, property));
    }

    public List<ScriptMember> find(Class<?> type) {
        Known first = known;
        for (Known entry = first; entry != null; entry = entry.next()) {
            if (entry.type() == type) {
                return entry.members();
            }
        }
        List<ScriptMember> members = finder.apply(type);
        known = first == null || first.count() == MAX_REMEMBERED
                ? new Known(type, members, null, 1)
                : new Known(type, members, first, first.count() + 1);
        return members;
    }

    public @Nullable Object call(@Nullable Object receiver, @Nullable Object[] arguments, ScriptBudget budget) {
        if (receiver == null) {
            throw new NullPointerException(
                    "cannot access method/field [" + description + "] from a null def reference");
        }
        if (isSize && receiver instanceof Collection<?> collection) {
            return collection.size();
        }
        List<ScriptMember> members = find(receiver.getClass());
        if (members.isEmpty()) {
            throw new IllegalArgumentException(
                    "dynamic method [" + receiver.getClass().getName() + ", " + description + "] not found");
        }
        return call(members, receiver, arguments, budget);
    }

    /** Calls the overload that fits. The receiver is null for a static method. */
    public static @Nullable Object call(
            List<ScriptMember> overloads,
            @Nullable Object receiver,
            @Nullable Object[] arguments,
            ScriptBudget budget) {
        ScriptMember member = ScriptMember.choose(overloads, arguments);
        boolean unwrap = receiver instanceof ScriptDate && !member.owner().isInstance(receiver);
        return member.invoke(unwrap ? Casts.implicit(receiver, member.owner()) : receiver, arguments, budget);
    }

    private record Known(
            Class<?> type,
            List<ScriptMember> members,
            @Nullable Known next,
            int count) {}
}
