package dev.larch.script.painless.library;

import dev.larch.script.ScriptApi;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.CheckedFailure;
import dev.larch.script.painless.runtime.ScriptBudget;
import dev.larch.script.painless.runtime.ScriptFunction;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A method or constructor that scripts may call. */
public final class ScriptMember {
    public static final String CONSTRUCTOR = "new";

    private final Executable target;
    private final Class<?> owner;
    private final boolean isStatic;
    private final boolean takesBudget;
    private final int hiddenParameters;
    private final List<Class<?>> parameters;
    private final CallCost cost;
    private final boolean composes;

    private ScriptMember(Executable target, Class<?> owner, boolean isStatic, int hiddenParameters, boolean extension) {
        List<Class<?>> all = List.of(target.getParameterTypes());
        this.target = target;
        this.owner = owner;
        this.isStatic = isStatic;
        this.takesBudget = all.contains(ScriptBudget.class);
        this.hiddenParameters = hiddenParameters;
        this.parameters = List.copyOf(all.subList(hiddenParameters, all.size()));
        this.composes = owner.isAnnotationPresent(FunctionalInterface.class);
        this.cost = new CallCost(owner, name(), returnType(), extension);
        if (extension || ScriptApi.class.isAssignableFrom(owner)) {
            target.setAccessible(true);
        }
    }

    static ScriptMember of(Executable target, Class<?> owner) {
        boolean isStatic = target instanceof Constructor<?> || Modifier.isStatic(target.getModifiers());
        return new ScriptMember(target, owner, isStatic, 0, false);
    }

    /** A static method whose parameters are the budget if it wants it, the receiver, and the script's arguments. */
    static ScriptMember extension(Method method) {
        Class<?>[] types = method.getParameterTypes();
        int budgets = types.length > 0 && types[0] == ScriptBudget.class ? 1 : 0;
        StaticOn staticOn = method.getAnnotation(StaticOn.class);
        return staticOn == null
                ? new ScriptMember(method, types[budgets], false, budgets + 1, true)
                : new ScriptMember(method, staticOn.value(), true, budgets, true);
    }

    public String name() {
        return target instanceof Method ? target.getName() : CONSTRUCTOR;
    }

    public Class<?> owner() {
        return owner;
    }

    /** True for a constructor too. */
    public boolean isStatic() {
        return isStatic;
    }

    public List<Class<?>> parameters() {
        return parameters;
    }

    public Class<?> returnType() {
        return target instanceof Method method ? method.getReturnType() : owner;
    }

    /** Converts the arguments, in place, and calls. */
    public @Nullable Object invoke(@Nullable Object receiver, @Nullable Object[] arguments, ScriptBudget budget) {
        for (int index = 0; index < arguments.length; index++) {
            Object given = arguments[index];
            Class<?> type = parameters.get(index);
            arguments[index] = composes ? ScriptFunction.counting(given, type, budget) : Casts.implicit(given, type);
        }
        long sizeBefore = cost.before(receiver, arguments, budget);
        try {
            Object result = target instanceof Method method
                    ? method.invoke(receiver, withHidden(receiver, arguments, budget))
                    : ((Constructor<?>) target).newInstance(arguments);
            cost.after(receiver, result, sizeBefore, budget);
            return result;
        } catch (InvocationTargetException failure) {
            throw CheckedFailure.carrying(failure.getTargetException());
        } catch (ReflectiveOperationException failure) {
            throw new IllegalArgumentException("cannot call [" + name() + "] of [" + owner.getName() + "]", failure);
        }
    }

    private @Nullable Object[] withHidden(
            @Nullable Object receiver, @Nullable Object[] arguments, ScriptBudget budget) {
        if (hiddenParameters == 0) {
            return arguments;
        }
        @Nullable Object[] all = new Object[hiddenParameters + arguments.length];
        all[hiddenParameters - 1] = receiver;
        if (takesBudget) {
            all[0] = budget;
        }
        System.arraycopy(arguments, 0, all, hiddenParameters, arguments.length);
        return all;
    }

    /** The overload that the arguments fit most closely; if they fit none, one that will refuse them. */
    static ScriptMember choose(List<ScriptMember> overloads, @Nullable Object[] arguments) {
        if (overloads.size() == 1) {
            return overloads.getFirst();
        }
        ScriptMember best = null;
        for (ScriptMember candidate : overloads) {
            if (candidate.accepts(arguments) && (best == null || candidate.isNarrowerThan(best))) {
                best = candidate;
            }
        }
        return best == null ? overloads.getFirst() : best;
    }

    private boolean accepts(@Nullable Object[] arguments) {
        for (int index = 0; index < arguments.length; index++) {
            if (!Casts.fits(arguments[index], parameters.get(index))) {
                return false;
            }
        }
        return true;
    }

    private boolean isNarrowerThan(ScriptMember other) {
        for (int index = 0; index < parameters.size(); index++) {
            if (!Casts.isAssignable(parameters.get(index), other.parameters.get(index))) {
                return false;
            }
        }
        return true;
    }
}
