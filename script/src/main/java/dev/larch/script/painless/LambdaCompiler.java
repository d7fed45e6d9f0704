package dev.larch.script.painless;

import dev.larch.script.painless.library.MemberSite;
import dev.larch.script.painless.library.ScriptMember;
import dev.larch.script.painless.library.ScriptMembers;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.ScriptBudget;
import dev.larch.script.painless.runtime.ScriptFunction;
import dev.larch.script.painless.runtime.Subscripts;
import dev.larch.script.painless.syntax.CompileFailure;
import dev.larch.script.painless.syntax.Expression.Lambda;
import dev.larch.script.painless.syntax.Expression.MethodReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compiles lambdas and method references. Either is a {@link ScriptFunction} until a parameter gives it a type. */
final class LambdaCompiler {
    private final Scope scope;

    LambdaCompiler(Scope scope) {
        this.scope = scope;
    }

    Typed lambda(Lambda lambda) {
        Scope inner = scope.forLambda();
        Routine routine = new Routine(inner, lambda.parameters());
        routine.compile(lambda.body());
        int arity = lambda.parameters().size();
        return new Typed(lambda.offset(), Object.class, frame -> {
            @Nullable Object[] captured = Arrays.copyOf(frame.slots, inner.captured);
            ScriptBudget budget = frame.budget;
            budget.allocate(ScriptBudget.ELEMENT_BYTES);
            return new ScriptFunction(arity, arguments -> routine.call(captured, arguments, budget));
        });
    }

    Typed reference(MethodReference reference) {
        scope.unit.noteCall(reference.name());
        scope.unit.noteCall(reference.owner());
        Function<Frame, ScriptFunction.Body> body;
        if (reference.owner().equals("this")) {
            body = toFunction(reference);
        } else if (scope.lookUp(reference.owner()) != null) {
            body = toVariable(reference);
        } else {
            body = toType(reference);
        }
        return new Typed(
                reference.offset(),
                Object.class,
                frame -> new ScriptFunction(ScriptFunction.ANY_ARITY, body.apply(frame)));
    }

    private Function<Frame, ScriptFunction.Body> toFunction(MethodReference reference) {
        Unit unit = scope.unit;
        if (!unit.hasFunctionNamed(reference.name())) {
            throw new CompileFailure(reference.offset(), notFound(reference));
        }
        return frame -> arguments -> {
            Routine function = unit.function(reference.name(), arguments.length);
            if (function == null) {
                throw new IllegalArgumentException(notFound(reference));
            }
            return function.call(CallCompiler.NO_CAPTURES, arguments, frame.budget);
        };
    }

    private Function<Frame, ScriptFunction.Body> toVariable(MethodReference reference) {
        int slot = scope.use(reference.owner(), reference.offset()).slot();
        Map<Integer, MemberSite> sites = new ConcurrentHashMap<>();
        return frame -> {
            Object receiver = frame.slots[slot];
            return arguments -> sites.computeIfAbsent(
                            arguments.length, arity -> MemberSite.method(reference.name(), arity))
                    .call(receiver, arguments, frame.budget);
        };
    }

    private Function<Frame, ScriptFunction.Body> toType(MethodReference reference) {
        Class<?> type = Typed.resolve(reference.owner(), reference.offset());
        String name = reference.name();
        if (type.isArray() && name.equals(ScriptMember.CONSTRUCTOR)) {
            return frame -> arguments ->
                    Subscripts.newArray(type.componentType(), new int[] {Casts.toInt(arguments[0])}, frame.budget);
        }
        if (ScriptMembers.statics(type, name, ScriptFunction.ANY_ARITY).isEmpty()
                && ScriptMembers.methods(type, name, ScriptFunction.ANY_ARITY).isEmpty()) {
            throw new CompileFailure(reference.offset(), notFound(reference));
        }
        Map<Integer, List<ScriptMember>> byArity = new ConcurrentHashMap<>();
        return frame -> arguments -> {
            List<ScriptMember> members =
                    byArity.computeIfAbsent(arguments.length, arity -> find(type, reference, arity));
            if (members.getFirst().isStatic()) {
                return MemberSite.call(members, null, arguments, frame.budget);
            }
            Object receiver = Objects.requireNonNull(Casts.implicit(arguments[0], type), "the receiver is null");
            return MemberSite.call(members, receiver, Arrays.copyOfRange(arguments, 1, arguments.length), frame.budget);
        };
    }

    private static List<ScriptMember> find(Class<?> type, MethodReference reference, int arity) {
        List<ScriptMember> members = ScriptMembers.statics(type, reference.name(), arity);
        if (members.isEmpty() && arity > 0) {
            members = ScriptMembers.methods(type, reference.name(), arity - 1);
        }
        if (members.isEmpty()) {
            throw new IllegalArgumentException(notFound(reference));
        }
        return members;
    }

    private static String notFound(MethodReference reference) {
        return "function reference [" + reference.owner() + "::" + reference.name() + "] not found";
    }
}
