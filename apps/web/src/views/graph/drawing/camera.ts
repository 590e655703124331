import { fittingScale, inner, LEAST_FONT, scaleFor, zoomed, type Figure, type Scale } from './figure.ts';
import { clamp, grown, hullOf, type Box, type Point, type Size } from '../../../charts/geometry.ts';

/** The figure's corner in the frame, in pixels. At the zoom 1 all of the figure is in sight. */
export interface Camera extends Point {
  readonly zoom: number;
}

/** In pixels. */
const FONT = { unfolding: 1.1 * LEAST_FONT, closest: 30 };

const FAR_ZOOM = 4;

/** A figure in a frame: where a camera can be. */
export class Framing {
  private readonly fitting: Scale;
  private readonly room: Size;

  constructor(
    readonly figure: Figure,
    readonly frame: Size,
  ) {
    this.fitting = fittingScale(figure, frame);
    this.room = inner(frame, figure.inset);
  }

  get whole(): Camera {
    return this.held({ zoom: 1, x: 0, y: 0 });
  }

  get mostZoom(): number {
    return Math.max(this.zoomFor(FONT.closest), 2);
  }

  scaleAt(zoom: number): Scale {
    return zoomed(this.figure, this.fitting, zoom);
  }

  /** The nearest camera that wastes none of the frame. A figure that is smaller stands in its middle. */
  held({ zoom: wanted, x, y }: Camera): Camera {
    const { width, height, inset } = this.figure;
    const zoom = clamp(wanted, 1, this.mostZoom);
    const scale = this.scaleAt(zoom);
    const within = (corner: number, start: number, spare: number): number =>
      spare >= 0 ? start + spare / 2 : clamp(corner, start + spare, start);
    return {
      zoom,
      x: within(x, inset.left, this.room.width - width * scale.x),
      y: within(y, inset.top, this.room.height - height * scale.y),
    };
  }

  /** Zooms about a point of the frame, which stays where it is. */
  zoomedTo(camera: Camera, wanted: number, about: Point): Camera {
    const zoom = clamp(wanted, 1, this.mostZoom);
    const [before, after] = [this.scaleAt(camera.zoom), this.scaleAt(zoom)];
    const moved = (axis: 'x' | 'y'): number =>
      about[axis] + ((camera[axis] - about[axis]) * after[axis]) / before[axis];
    return this.held({ zoom, x: moved('x'), y: moved('y') });
  }

  /** Zooms about a node if it is in sight, and keeps it so. Otherwise it zooms about the frame's middle. */
  stepped(camera: Camera, factor: number, node?: number): Camera {
    const { width, height } = this.frame;
    const scale = this.scaleAt(camera.zoom);
    const room = node === undefined ? undefined : this.figure.rooms[node];
    const at = room && { x: camera.x + room.x * scale.x, y: camera.y + room.y * scale.y };
    const isInSight = node !== undefined && at && at.x > 0 && at.x < width && at.y > 0 && at.y < height;
    const next = this.zoomedTo(
      camera,
      camera.zoom * factor,
      isInSight ? at : { x: width / 2, y: height / 2 },
    );
    return isInSight ? this.showing(next, [node]) : next;
  }

  /** Moves no further than it must to have some nodes in sight, and zooms out only if they do not fit. */
  showing(camera: Camera, nodes: readonly number[]): Camera {
    if (nodes.length === 0) return this.held(camera);
    const { rooms, inset } = this.figure;
    const hull = hullOf(nodes.map((node) => rooms[node]));
    const fits = [
      this.room.width / (hull.width * this.fitting.x),
      this.room.height / (hull.height * this.fitting.y),
    ];
    const zoom = clamp(
      Math.min(camera.zoom, fits[0], this.figure.plot ? Infinity : fits[1]),
      1,
      this.mostZoom,
    );
    const scale = this.scaleAt(zoom);
    const shifted = (corner: number, middle: number, size: number, start: number, room: number): number => {
      const isInSight =
        corner + middle - size / 2 >= start - 1 && corner + middle + size / 2 <= start + room + 1;
      return isInSight ? corner : start + room / 2 - middle;
    };
    return this.held({
      zoom,
      x: shifted(camera.x, hull.x * scale.x, hull.width * scale.x, inset.left, this.room.width),
      y: shifted(camera.y, hull.y * scale.y, hull.height * scale.y, inset.top, this.room.height),
    });
  }

  /** A figure opens whole. An unfolding that has outgrown its frame shows the selected node and where it leads. */
  opening(selected?: number): Camera {
    const { kind, links, states } = this.figure.sketch;
    if (kind !== 'unfolding' || selected === undefined) return this.whole;
    const next = (from: number): number[] => links.flatMap((link) => (link.from === from ? [link.to] : []));
    const nodes = [selected, ...next(selected).flatMap((to) => (to < states.length ? [to] : next(to)))];
    return this.showing({ zoom: this.zoomFor(FONT.unfolding), x: Infinity, y: Infinity }, nodes);
  }

  /** The part of the figure to draw, in its pixels. It changes only once a camera has moved a good way. */
  windowOf({ x, y, zoom }: Camera): Box {
    // From afar it would hold most of the states anyway, and panning is quickest if nothing is drawn again.
    if (zoom <= FAR_ZOOM) return { x: 0, y: 0, width: Infinity, height: Infinity };
    const { width, height } = this.frame;
    const step = Math.max(width, height) / 4;
    const snapped = (value: number): number => Math.round(value / step) * step;
    return grown({ x: snapped(width / 2 - x), y: snapped(height / 2 - y), width, height }, step / 2);
  }

  private zoomFor(font: number): number {
    const need = scaleFor(this.figure, 'full');
    return font * Math.max(need.x / this.fitting.x, this.figure.plot ? 0 : need.y / this.fitting.y);
  }
}
