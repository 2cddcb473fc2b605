from collections.abc import Mapping

from stowcore import Container, InputError, Manifest, Source, Vessel

_HEADER = "#EXAMPLE-LINE BOOKINGS"
_FIELDS = "NUMBER POL POD TYPE TONNES [COMMODITY]"


class Bookings:
    """The line's list of dry bookings: a header, then NUMBER POL POD TYPE TONNES [COMMODITY] on each line."""

    suffixes = (".bookings",)

    def recognises(self, source: Source) -> bool:
        return source.text.lstrip().startswith(_HEADER)

    def read(self, source: Source) -> Manifest:
        containers, problems = [], []
        for number, line in enumerate(source.text.splitlines(), 1):
            if line.strip() not in ("", _HEADER):
                place = f"{source.name}, line {number}"
                try:
                    containers.append(_container(line, place))
                except ValueError as error:
                    problems.append(f"{place}: {error}; write {_FIELDS}")
        if problems:
            raise InputError(*problems)
        return Manifest(tuple(containers))

    def write(self, document: Vessel | Manifest, options: Mapping[str, str]) -> bytes:
        if not isinstance(document, Manifest):
            raise InputError("a booking list holds containers, not a vessel")
        return "\n".join([_HEADER, *map(_line, document.containers), ""]).encode()


def _container(line: str, place: str = "") -> Container:
    fields = line.split(maxsplit=5)
    if len(fields) < 5:
        raise ValueError(f"{line.strip()!r} has {len(fields)} fields")
    number, pol, pod, iso_type, tonnes, *commodity = fields
    extra = {"commodity": commodity[0].strip()} if commodity else {}
    return Container(number, pol, pod, iso_type, round(1000 * float(tonnes), 3), extra=extra, source=place)


def _line(box: Container) -> str:
    tonnes = round(box.weight_kg / 1000, 6)
    line = f"{box.name} {box.pol} {box.pod} {box.iso_type} {tonnes} {box.extra.get('commodity', '')}".rstrip()
    if not (box.name and box.pol and box.pod) or _container(line) != box:  # a lost hazard is worse than no file
        raise InputError(f"{box.name or 'a container'} does not fit {_FIELDS}; write a .csv file")
    return line
