package dev.larch.script.painless.library;

import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.ScriptAbort;
import dev.larch.script.painless.runtime.ScriptBudget;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.NumberFormat;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.BaseStream;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Charges a call of a library method to the script's budget. A method whose result can be far larger than its input
 * cannot be charged afterwards; each of those has an extension that checks first.
 */
final class CallCost {
    private static final int MAX_DIGITS = 10_000;
    private static final int MAX_BITS = 4 * MAX_DIGITS;
    private static final Set<String> GROWERS = Set.of(
            "add",
            "addAll",
            "addFirst",
            "addLast",
            "offer",
            "offerFirst",
            "offerLast",
            "push",
            "put",
            "putAll",
            "putIfAbsent",
            "compute",
            "computeIfAbsent",
            "merge",
            "append",
            "appendCodePoint",
            "insert",
            "replace",
            "setLength");
    private static final Set<String> WALK_KEY = Set.of(
            "contains",
            "containsAll",
            "containsKey",
            "containsValue",
            "indexOf",
            "lastIndexOf",
            "remove",
            "removeAll",
            "retainAll",
            "get",
            "getOrDefault",
            "put",
            "putAll",
            "putIfAbsent",
            "merge",
            "compute",
            "computeIfAbsent",
            "computeIfPresent",
            "replace",
            "search",
            "new");
    private static final Set<String> WALK_ALL = Set.of(
            "equals",
            "deepEquals",
            "hashCode",
            "deepHashCode",
            "hash",
            "toString",
            "deepToString",
            "valueOf",
            "append",
            "insert",
            "format",
            "frequency",
            "disjoint",
            "indexOfSubList",
            "lastIndexOfSubList",
            "explain");
    private static final long MAX_COMPARISONS = 20_000_000_000L;
    private static final Set<String> SEARCHES = Set.of(
            "contains",
            "indexOf",
            "lastIndexOf",
            "replace",
            "splitOnToken",
            "containsAll",
            "removeAll",
            "retainAll",
            "disjoint",
            "indexOfSubList",
            "lastIndexOfSubList");
    private static final Set<Class<?>> SIZED_BY_INTS = Set.of(
            BigInteger.class,
            BigDecimal.class,
            MathContext.class,
            NumberFormat.class,
            DecimalFormat.class,
            DateTimeFormatterBuilder.class);

    private final String name;
    private final boolean grows;
    private final boolean walksKey;
    private final boolean walksAll;
    private final boolean searches;
    private final boolean hashesResults;
    private final boolean sizedByInts;
    private final boolean makesResult;

    CallCost(Class<?> owner, String name, Class<?> returnType, boolean extension) {
        this.name = name;
        this.grows = GROWERS.contains(name);
        this.walksKey = WALK_KEY.contains(name);
        this.searches = SEARCHES.contains(name);
        this.walksAll = WALK_ALL.contains(name);
        this.hashesResults = owner == Collectors.class && (name.equals("groupingBy") || name.equals("toMap"));
        this.sizedByInts = SIZED_BY_INTS.contains(owner) && !name.equals("setMultiplier");
        boolean isCollection = Iterable.class.isAssignableFrom(returnType) || Map.class.isAssignableFrom(returnType);
        this.makesResult = name.equals(ScriptMember.CONSTRUCTOR)
                || name.equals("clone")
                || (returnType != Object.class && !returnType.isPrimitive() && (extension || !isCollection));
    }

    /** Returns the size of a receiver that may grow. */
    long before(@Nullable Object receiver, @Nullable Object[] arguments, ScriptBudget budget) {
        budget.step();
        if (walksAll) {
            budget.weigh(receiver);
            budget.weigh(arguments);
        } else if (arguments.length > 0 && (walksKey || (grows && receiver instanceof Set<?>))) {
            budget.weigh(arguments[0]);
        }
        if (searches) {
            checkSearch(receiver == null ? arguments[1] : receiver, arguments[0]);
        }
        if (hashesResults && arguments[0] instanceof Function<?, ?> keyMaker) {
            arguments[0] = keyMaker.andThen(key -> {
                budget.weigh(key);
                return key;
            });
        }
        if (sizedByInts) {
            checkMagnitudes(receiver, arguments);
        }
        if (!grows) {
            return 0;
        }
        if (name.equals("setLength")) {
            budget.requireRoom(Casts.toInt(arguments[0]));
        }
        return sizeOf(receiver);
    }

    void after(@Nullable Object receiver, @Nullable Object result, long sizeBefore, ScriptBudget budget) {
        if (grows) {
            budget.allocate(sizeOf(receiver) - sizeBefore);
        }
        if (makesResult && result != receiver) {
            // A stream is charged for what can be collected from it.
            boolean opensStream = result instanceof BaseStream<?, ?> && receiver != null;
            budget.allocate(sizeOf(opensStream ? receiver : result));
        }
        if (sizedByInts) {
            checkNumber(result);
        }
    }

    /** The clock is only read between calls, and one of these can take the product of two sizes. */
    private void checkSearch(@Nullable Object within, @Nullable Object sought) {
        long comparisons = 0;
        if (within instanceof CharSequence text && sought instanceof CharSequence part) {
            comparisons = (long) text.length() * part.length();
        } else if (within instanceof Collection<?> first && sought instanceof Collection<?> second) {
            boolean hashed = (name.equals("containsAll") ? first : second) instanceof Set<?>;
            comparisons = hashed ? 0 : (long) first.size() * second.size();
        }
        if (comparisons > MAX_COMPARISONS) {
            throw new ScriptAbort(
                    "painless_error", "[" + name + "] could take more than " + MAX_COMPARISONS + " comparisons.");
        }
    }

    private void checkMagnitudes(@Nullable Object receiver, @Nullable Object[] arguments) {
        for (Object argument : arguments) {
            long size = switch (argument) {
                case Integer count -> Math.abs((long) count);
                case String digits -> digits.length();
                case null, default -> 0;
            };
            if (size > MAX_DIGITS || (name.equals("pow") && size * bitsOf(receiver) > 2L * MAX_BITS)) {
                throw tooManyDigits();
            }
        }
    }

    private static void checkNumber(@Nullable Object number) {
        boolean farScale = number instanceof BigDecimal decimal && Math.abs((long) decimal.scale()) > MAX_DIGITS;
        if (farScale || bitsOf(number) > MAX_BITS) {
            throw tooManyDigits();
        }
    }

    private static ArithmeticException tooManyDigits() {
        return new ArithmeticException("a script cannot work with numbers of more than " + MAX_DIGITS + " digits");
    }

    private static long bitsOf(@Nullable Object number) {
        return switch (number) {
            case BigInteger whole -> whole.bitLength();
            case BigDecimal decimal -> decimal.unscaledValue().bitLength();
            case null, default -> 0;
        };
    }

    private static long sizeOf(@Nullable Object value) {
        return switch (value) {
            case null -> 0;
            case CharSequence text -> text.length();
            case Collection<?> collection -> (collection.size() + 1L) * ScriptBudget.ELEMENT_BYTES;
            case Map<?, ?> map -> (map.size() + 1L) * ScriptBudget.ELEMENT_BYTES;
            case StringJoiner joiner -> joiner.length();
            case Number number -> bitsOf(number) / Byte.SIZE;
            default -> value.getClass().isArray() ? (long) Array.getLength(value) * Long.BYTES : 0;
        };
    }
}
