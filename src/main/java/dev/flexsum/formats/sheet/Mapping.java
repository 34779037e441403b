package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Unit;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Durations;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which columns of a table give which field: those that the caller names, and then those whose headers name one. */
public final class Mapping {
    /** What lists of charging sessions call the fields that a car needs, without case or punctuation. */
    private static final List<Map.Entry<String, String>> SESSION_HEADERS = List.of(
            Map.entry("arrival", "(utc)?(connect(ion)?time|plug(ged)?in(time)?|(transaction|session)start)(utc)?"),
            Map.entry(
                    "departure",
                    "(utc)?(disconnect(ion)?time|plug(ged)?out(time)?|(transaction|session)(stop|end))(utc)?"),
            Map.entry("energyKwh", "kwh(delivered|total)|total(kwh|energykwh)"));

    private final Table table;
    private final RowTypes types;
    private final ImportOptions options;
    private final Map<String, List<Column>> byField = new LinkedHashMap<>();
    private final Map<String, List<Column>> rivals = new LinkedHashMap<>();
    private final Map<DeviceField, Optional<Measure>> units = new HashMap<>();

    /** Asks for the ids of the fleet's stored sites only where a column might hold them. */
    public Mapping(Table table, ImportOptions options, Supplier<Set<String>> storedSites) {
        this.table = table;
        this.options = options;
        options.columns().forEach((field, headers) -> {
            if (!headers.isEmpty()) {
                byField.put(
                        field,
                        headers.stream()
                                .map(header -> table.column("column." + field, header, false))
                                .toList());
            }
        });
        List<Column> named = byField.values().stream().flatMap(List::stream).toList();
        Map<String, List<Column>> suggested = new LinkedHashMap<>();
        for (Column column : table.columns()) {
            FieldNames.suggestedBy(column.header(), column.unit())
                    .filter(field -> !options.columns().containsKey(field))
                    .filter(field -> !((field.equals(FieldNames.TYPE)
                                    || field.equals(FieldNames.SITE)
                                    || FieldNames.isAboutNetworks(field))
                            && named.contains(column)))
                    .ifPresent(field -> suggested
                            .computeIfAbsent(field, key -> new ArrayList<>())
                            .add(column));
        }
        suggested.forEach((field, columns) -> (columns.size() == 1 ? byField : rivals).put(field, columns));
        types = new RowTypes(table, columns(FieldNames.TYPE), options.fixedType(), knowsAppliances());
        dropUnlessOfSites(suggested, storedSites);
        dropUnlessOfAppliances(suggested.keySet());
        dropUnlessOfNetworks(suggested);
        types.only().ifPresent(this::dropOtherFields);
        if (types.only().equals(Optional.of(DeviceType.EV))) {
            SESSION_HEADERS.forEach(session -> findBySynonym(session.getKey(), session.getValue()));
        }
        if (types.only().equals(Optional.of(DeviceType.THERMAL)) && hasLooseMinimum()) {
            table.notes().add(looseMinimumNote());
            byField.remove(FieldNames.MIN_KW);
            rivals.remove(FieldNames.MIN_KW);
        }
    }

    /** Beside set.type, a list of loads may call some of them appliances. Ours have a window. */
    private boolean knowsAppliances() {
        return options.fixedType().isEmpty()
                || options.columns().containsKey(FieldNames.TYPE)
                || isGiven("earliestStart")
                || isGiven("latestEnd");
    }

    private void dropUnlessOfNetworks(Map<String, List<Column>> suggested) {
        NetworkColumns judge = new NetworkColumns(table, types, options);
        suggested.forEach((field, columns) -> {
            if (FieldNames.isAboutNetworks(field) && !judge.hold(field, columns)) {
                byField.remove(field);
                rivals.remove(field);
            }
        });
    }

    /** Exports of charging sessions have columns such as "Duration", "kW" and "Started at" that mean something else. */
    private void dropUnlessOfAppliances(Set<String> suggested) {
        List<String> doubtful = suggested.stream()
                .filter(field -> FieldNames.isOnlyOf(DeviceType.APPLIANCE, field))
                .toList();
        if (!doubtful.isEmpty() && !types.include(DeviceType.APPLIANCE)) {
            doubtful.forEach(byField::remove);
            doubtful.forEach(rivals::remove);
        }
    }

    /**
     * Whether a header such as "Min kW" is all that speaks for a thermal device's minimum. It may as well be the lowest
     * reading, or be meant for the file's loads, so only the field's own spelling makes such a device switch.
     */
    private boolean hasLooseMinimum() {
        return !options.columns().containsKey(FieldNames.MIN_KW)
                && minimumColumns().stream().anyMatch(column -> !column.header().startsWith(FieldNames.MIN_KW));
    }

    private List<Column> minimumColumns() {
        return rivals.getOrDefault(FieldNames.MIN_KW, columns(FieldNames.MIN_KW));
    }

    private String looseMinimumNote() {
        return Table.headers(minimumColumns()) + " was not read as the minKw of type thermal, the least at which it"
                + " can run; the header minKw or column.minKw reads it";
    }

    /** Why a type does not take a field from its column, if it has the field and does not. */
    Optional<String> whyNotFromColumn(DeviceType type, String field) {
        return type == DeviceType.THERMAL && field.equals(FieldNames.MIN_KW) && hasLooseMinimum()
                ? Optional.of(looseMinimumNote())
                : Optional.empty();
    }

    RowTypes types() {
        return types;
    }

    private boolean isGiven(String field) {
        return Stream.of(byField, rivals, options.columns(), options.fixed())
                .anyMatch(given -> given.containsKey(field));
    }

    private void dropUnlessOfSites(Map<String, List<Column>> suggested, Supplier<Set<String>> storedSites) {
        List<String> doubtful = new ArrayList<>(suggested.keySet());
        doubtful.removeIf(field -> !FieldNames.isAboutSites(field));
        if (doubtful.isEmpty() || types.include(DeviceType.SITE)) {
            return;
        }
        List<Column> sites = suggested.get(FieldNames.SITE);
        if (sites != null && new SiteColumns(table, types).holdSiteIds(sites, suggested.keySet(), storedSites)) {
            doubtful.remove(FieldNames.SITE);
        } else if (sites != null) {
            table.notes()
                    .add(Table.headers(sites)
                            + " was not read as site, since it names no site of the file or the fleet;"
                            + " column.site reads it all the same, and column.tags.site keeps it as a tag");
        }
        doubtful.forEach(byField::remove);
        doubtful.forEach(rivals::remove);
    }

    /** Only where nothing else gives the field, and one column alone could. */
    private void findBySynonym(String field, String synonyms) {
        List<Column> found = table.columns().stream()
                .filter(column -> Column.key(column.header()).matches(synonyms))
                .filter(column -> byField.values().stream().noneMatch(used -> used.contains(column)))
                .toList();
        if (found.size() == 1 && !isGiven(field)) {
            byField.put(field, found);
            table.notes().add(Table.headers(found) + " was read as " + field + "; column." + field + " names another");
        }
    }

    private void dropOtherFields(DeviceType type) {
        Predicate<String> other = name -> !options.columns().containsKey(name)
                && FieldNames.field(name).isPresent()
                && type.field(name).isEmpty();
        byField.keySet().removeIf(other);
        rivals.keySet().removeIf(other);
    }

    /** The headers that are read, by field. */
    public Map<String, List<String>> headers() {
        Map<String, List<String>> headers = new LinkedHashMap<>();
        byField.forEach((field, columns) ->
                headers.put(field, columns.stream().map(Column::header).toList()));
        return headers;
    }

    public List<String> ignoredHeaders() {
        List<Column> ignored = new ArrayList<>(table.columns());
        ignored.removeAll(byField.values().stream().flatMap(List::stream).collect(Collectors.toSet()));
        return ignored.stream().map(Column::header).toList();
    }

    List<String> fields() {
        return List.copyOf(byField.keySet());
    }

    /** None where the file does not hold the field. */
    List<Column> columns(String field) {
        return byField.getOrDefault(field, List.of());
    }

    /** A fault in a row's field. Where the file has no column for the field, its name stands in. */
    public Fault fault(int line, String field, String detail) {
        List<Column> columns = columns(field);
        return Fault.inFile(line, columns.isEmpty() ? field : columns.get(0).header(), detail);
    }

    /** The unit of a field's column; nothing stands for the field's own. */
    Optional<Measure> unit(DeviceField field) {
        return units.computeIfAbsent(
                field,
                key -> Optional.ofNullable(options.units().get(field.name()))
                        .or(() -> statedUnit(field))
                        .filter(unit -> FieldNames.fits(unit, field)));
    }

    private Optional<Measure> statedUnit(DeviceField field) {
        return columns(field.name()).stream().findFirst().flatMap(column -> {
            if (field.kind() == DeviceField.Kind.DURATION) {
                return Durations.unitOf(column);
            }
            return PriceUnits.isPrice(field) ? PriceUnits.ofColumn(field, column) : Optional.ofNullable(column.unit());
        });
    }

    /** Refuses what would spoil every row, in one message instead of one a row. */
    void check() {
        rivals.forEach((field, columns) -> {
            throw table.invalidHeader(
                    columns.get(1), Table.headers(columns) + " all name " + field + "; choose with column." + field);
        });
        for (String field : List.of(FieldNames.ID, FieldNames.TYPE)) {
            if (columns(field).isEmpty() && !options.fixed().containsKey(field)) {
                String example = field.equals(FieldNames.ID) ? "row-{line}" : "battery";
                throw table.invalidHeader(
                        null,
                        "no column gives %s. Give column.%s=HEADER, or as in set.%s=%s; the headers are %s"
                                .formatted(field, field, field, example, Table.headers(table.columns())));
            }
        }
        byField.keySet().forEach(name -> FieldNames.field(name).ifPresent(this::checkUnit));
    }

    private void checkUnit(DeviceField field) {
        Optional<Measure> stated = statedUnit(field);
        Measure given = options.units().get(field.name());
        if (stated.isEmpty() || (field.unit() == Unit.NONE && field.kind() != DeviceField.Kind.DURATION)) {
            return;
        }
        Column column = columns(field.name()).get(0);
        String says = "the file gives " + Faults.quote(column.header()) + " in "
                + stated.get().symbol();
        if (given == null && !FieldNames.fits(stated.get(), field)) {
            throw table.invalidHeader(
                    column,
                    says + ", which is no unit for " + field.name() + "; if that is wrong, give unit." + field.name());
        }
        if (given == null
                && (stated.get().isReactive()
                        ? field.unit() != Unit.KVAR
                        : stated.get().isApparent() && field.unit() != Unit.KVA)) {
            table.notes()
                    .add(says + ", which is another kind of power than " + field.name()
                            + "; it was read as if it were the same");
        }
        if (given != null && given.factor().compareTo(stated.get().factor()) != 0) {
            table.notes().add(says + ", but it was read in " + given.symbol() + " as asked");
        }
    }
}
