package dev.flexsum.formats.der;

import dev.flexsum.device.DeviceType;
import dev.flexsum.formats.Notes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the documents of one request say of a device, in terms that both standards share. */
public final class DerDocuments {
    private final Nameplate plate = new Nameplate();
    private final DerStatus status = new DerStatus();
    private final Notes notes = new Notes();
    private @Nullable DeviceType declaredType;
    private @Nullable String otherKind;

    public Notes notes() {
        return notes;
    }

    Nameplate plate() {
        return plate;
    }

    DerStatus status() {
        return status;
    }

    void declare(DeviceType type) {
        declaredType = type;
    }

    /** Notes that the documents call it something that is neither of our types, in words that follow "it is". */
    void declareOther(String kind) {
        otherKind = kind;
    }

    Optional<DeviceType> declaredType() {
        return Optional.ofNullable(declaredType);
    }

    Optional<String> otherKind() {
        return Optional.ofNullable(otherKind);
    }
}
