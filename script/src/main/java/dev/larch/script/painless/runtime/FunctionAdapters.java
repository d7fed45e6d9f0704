package dev.larch.script.painless.runtime;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Dresses a script's function as one of Java's functional interfaces. */
final class FunctionAdapters {
    private static final ClassValue<Integer> ARITIES = new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
            if (!type.isAnnotationPresent(FunctionalInterface.class)) {
                return -1;
            }
            return Arrays.stream(type.getMethods())
                    .filter(method -> Modifier.isAbstract(method.getModifiers()))
                    .filter(method -> !method.getName().equals("equals"))
                    .mapToInt(Method::getParameterCount)
                    .findFirst()
                    .orElse(-1);
        }
    };

    private FunctionAdapters() {}

    static boolean fits(ScriptFunction function, Class<?> type) {
        int arity = ARITIES.get(type);
        return arity >= 0 && (function.arity() == ScriptFunction.ANY_ARITY || function.arity() == arity);
    }

    /** The commonest interfaces are implemented directly, because a proxy is slow to make and to call. */
    static Object adapt(ScriptFunction function, Class<?> type) {
        if (!fits(function, type)) {
            throw new IllegalArgumentException("cannot convert a function of [" + function.arity() + "] parameters to ["
                    + Casts.nameOf(type) + "]");
        }
        if (type == Function.class) {
            return (Function<Object, @Nullable Object>) function::call;
        }
        if (type == BiFunction.class) {
            return (BiFunction<Object, Object, @Nullable Object>) function::call;
        }
        if (type == Consumer.class) {
            return (Consumer<Object>) function::call;
        }
        if (type == Predicate.class) {
            return (Predicate<Object>) value -> Casts.toBoolean(function.call(value));
        }
        if (type == Comparator.class) {
            return (Comparator<Object>) (left, right) -> Casts.toInt(function.call(left, right));
        }
        return Proxy.newProxyInstance(
                FunctionAdapters.class.getClassLoader(), new Class<?>[] {type}, new Handler(function));
    }

    static Object counting(Object function, Class<?> type, ScriptBudget budget) {
        InvocationHandler handler = (_, method, arguments) -> {
            budget.step();
            try {
                return method.invoke(function, arguments);
            } catch (java.lang.reflect.InvocationTargetException failure) {
                throw failure.getTargetException();
            }
        };
        return Proxy.newProxyInstance(FunctionAdapters.class.getClassLoader(), new Class<?>[] {type}, handler);
    }

    private record Handler(ScriptFunction function) implements InvocationHandler {
        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) throws Throwable {
            Object[] arguments = given == null ? new Object[0] : given;
            if (method.isDefault()) {
                return InvocationHandler.invokeDefault(proxy, method, arguments);
            }
            if (method.getDeclaringClass() == Object.class) {
                return switch (method.getName()) {
                    case "equals" -> proxy == arguments[0];
                    case "hashCode" -> System.identityHashCode(proxy);
                    default -> "lambda";
                };
            }
            Object result = function.call(arguments);
            return method.getReturnType() == void.class ? null : Casts.implicit(result, method.getReturnType());
        }
    }
}
