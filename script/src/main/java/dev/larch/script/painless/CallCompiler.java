package dev.larch.script.painless;

import dev.larch.script.ScriptContext;
import dev.larch.script.painless.library.AllowList;
import dev.larch.script.painless.library.MemberSite;
import dev.larch.script.painless.library.PropertySite;
import dev.larch.script.painless.library.ScriptMember;
import dev.larch.script.painless.library.ScriptMembers;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.syntax.CompileFailure;
import dev.larch.script.painless.syntax.Expression;
import dev.larch.script.painless.syntax.Expression.FunctionCall;
import dev.larch.script.painless.syntax.Expression.MethodCall;
import dev.larch.script.painless.syntax.Expression.Name;
import dev.larch.script.painless.syntax.Expression.NewObject;
import dev.larch.script.painless.syntax.Expression.PropertyAccess;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compiles calls of methods, functions and constructors, and reads of properties and constants. */
final class CallCompiler {
    static final Object[] NO_CAPTURES = {};

    private final ExpressionCompiler expressions;
    private final Scope scope;

    CallCompiler(ExpressionCompiler expressions) {
        this.expressions = expressions;
        this.scope = expressions.scope;
    }

    Typed property(PropertyAccess access) {
        int offset = access.offset();
        Class<?> owner = typeNamedBy(access.target());
        if (owner != null) {
            return constant(owner, access);
        }
        Typed target = expressions.compile(access.target());
        PropertySite site = new PropertySite(access.name());
        Class<?> type = propertyType(site, target, access);
        Code holder = target.assignedTo(Object.class);
        boolean nullSafe = access.nullSafe();
        return new Typed(offset, nullSafe ? Object.class : type, frame -> {
            Object value = holder.evaluate(frame);
            frame.budget.at(offset);
            return value == null && nullSafe ? null : site.get(value, frame.budget);
        });
    }

    static Class<?> propertyType(PropertySite site, Typed target, PropertyAccess access) {
        Class<?> type = site.typeOn(target.type());
        if (type == null) {
            throw notFound("field", target.type(), access.name(), access.offset());
        }
        return type;
    }

    private static Typed constant(Class<?> owner, PropertyAccess access) {
        for (Field field : ScriptMembers.constants(owner)) {
            if (field.getName().equals(access.name())) {
                try {
                    return new Typed(access.offset(), field.getType(), new Typed.Constant(field.get(null)));
                } catch (IllegalAccessException hidden) {
                    throw new CompileFailure(access.offset(), "field [" + access.name() + "] is not accessible");
                }
            }
        }
        throw notFound("field", owner, access.name(), access.offset());
    }

    Typed method(MethodCall call) {
        int offset = call.offset();
        int arity = call.arguments().size();
        scope.unit.noteCall(call.name());
        Class<?> owner = typeNamedBy(call.target());
        if (owner != null) {
            return staticCall("static method", owner, call.name(), call.arguments(), offset);
        }
        Typed target = expressions.compile(call.target());
        Code receiver = target.assignedTo(Object.class);
        MemberSite site = MemberSite.method(call.name(), arity);
        List<ScriptMember> known = target.isDynamic() ? List.of() : site.find(target.type());
        if (known.isEmpty() && !target.isDynamic()) {
            throw notFound("member method", target.type(), call.name() + "/" + arity, offset);
        }
        Code[] arguments = arguments(call.arguments(), known);
        boolean nullSafe = call.nullSafe();
        return new Typed(offset, nullSafe ? Object.class : returnType(known), frame -> {
            Object value = receiver.evaluate(frame);
            if (value == null && nullSafe) {
                return null;
            }
            @Nullable Object[] values = Code.evaluateAll(arguments, frame);
            frame.budget.at(offset);
            return known.isEmpty() || value == null
                    ? site.call(value, values, frame.budget)
                    : MemberSite.call(known, value, values, frame.budget);
        });
    }

    Typed constructor(NewObject creation) {
        Class<?> type = AllowList.find(creation.type());
        if (type == null) {
            throw new CompileFailure(creation.offset(), "Not a type [" + creation.type() + "].");
        }
        scope.unit.noteCall(type.getSimpleName());
        return staticCall("constructor", type, ScriptMember.CONSTRUCTOR, creation.arguments(), creation.offset());
    }

    Typed function(FunctionCall call) {
        int offset = call.offset();
        int arity = call.arguments().size();
        Routine function = scope.unit.function(call.name(), arity);
        if (function == null) {
            if (!scope.unit.context.functions().contains(call.name() + "/" + arity)) {
                throw new CompileFailure(offset, "Unknown call [" + call.name() + "] with [" + arity + "] arguments.");
            }
            Expression holder = new Name(offset, ScriptContext.FUNCTIONS);
            return method(new MethodCall(offset, holder, call.name(), call.arguments(), false));
        }
        Code[] arguments = IntStream.range(0, arity)
                .mapToObj(index -> expressions.as(
                        function.parameters().get(index).type(),
                        call.arguments().get(index)))
                .toArray(Code[]::new);
        return new Typed(offset, function.returnType(), frame -> {
            @Nullable Object[] values = Code.evaluateAll(arguments, frame);
            frame.budget.at(offset);
            return function.call(NO_CAPTURES, values, frame.budget);
        });
    }

    private Typed staticCall(String kind, Class<?> owner, String name, List<Expression> given, int offset) {
        List<ScriptMember> members = ScriptMembers.statics(owner, name, given.size());
        if (members.isEmpty()) {
            throw notFound(kind, owner, name + "/" + given.size(), offset);
        }
        Code[] arguments = arguments(given, members);
        return new Typed(offset, returnType(members), frame -> {
            @Nullable Object[] values = Code.evaluateAll(arguments, frame);
            frame.budget.at(offset);
            return MemberSite.call(members, null, values, frame.budget);
        });
    }

    /** Where the method is certain, its arguments are checked now; otherwise when it is called. */
    private Code[] arguments(List<Expression> given, List<ScriptMember> overloads) {
        Code[] arguments = new Code[given.size()];
        for (int index = 0; index < arguments.length; index++) {
            Class<?> type =
                    overloads.size() == 1 ? overloads.getFirst().parameters().get(index) : Object.class;
            arguments[index] = expressions.as(type, given.get(index));
        }
        return arguments;
    }

    private static Class<?> returnType(List<ScriptMember> overloads) {
        List<Class<?>> types = overloads.stream()
                .<Class<?>>map(ScriptMember::returnType)
                .distinct()
                .toList();
        return types.size() == 1 ? types.getFirst() : Object.class;
    }

    /** The type that a dotted name stands for, unless a variable hides it. */
    private @Nullable Class<?> typeNamedBy(Expression expression) {
        Deque<String> parts = new ArrayDeque<>();
        Expression root = expression;
        while (root instanceof PropertyAccess access) {
            parts.push(access.name());
            root = access.target();
        }
        if (!(root instanceof Name name) || scope.lookUp(name.name()) != null) {
            return null;
        }
        parts.push(name.name());
        return AllowList.find(String.join(".", parts));
    }

    private static CompileFailure notFound(String kind, Class<?> owner, String member, int offset) {
        return new CompileFailure(offset, kind + " [" + Casts.nameOf(owner) + ", " + member + "] not found");
    }
}
