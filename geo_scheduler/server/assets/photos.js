// The photos of a report. Each is shrunk on the device, which also leaves out where and when it was taken.
import { fill, h, say, settings } from "./words.js";

const { photos: MOST_PHOTOS, bytes: PHOTO_BYTES, pixels: PHOTO_PIXELS } = settings.limits;
const JPEG_QUALITY = 0.72;
const THUMBNAIL_PIXELS = 160;

function scaled(picture, pixels) {
  const scale = Math.min(1, pixels / Math.max(picture.width, picture.height));
  const canvas = h("canvas", { width: Math.ceil(picture.width * scale - 0.5) || 1, height: Math.ceil(picture.height * scale - 0.5) || 1 });
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#fff"; // behind what is transparent
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.imageSmoothingQuality = "high";
  pen.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas;
}

async function shrink(file) {
  const picture = await createImageBitmap(file);
  for (let pixels = PHOTO_PIXELS; ; pixels *= 0.8) {
    const jpeg = await new Promise((resolve) => scaled(picture, pixels).toBlob(resolve, "image/jpeg", JPEG_QUALITY));
    if (jpeg.size <= PHOTO_BYTES) return { jpeg, thumbnail: scaled(picture, THUMBNAIL_PIXELS) };
  }
}

/** Return the form's part for photos, given how many the stop has. `value` waits for those still being shrunk. */
export function photosField(already = 0) {
  const chosen = new Set();
  const thumbnails = h("div.thumbnails");
  const trouble = h("p.note.bad", { hidden: true, role: "alert" });
  const complain = (words) => Object.assign(trouble, { hidden: false, textContent: words });
  let shrinking = Promise.resolve();

  function show() {
    const remove = (photo) => () => (chosen.delete(photo), show());
    const button = (photo) => h("button", { type: "button", "aria-label": say("remove_photo"), onclick: remove(photo) }, photo.thumbnail, h("span", null, "✕"));
    fill(thumbnails, [...chosen].map(button));
  }

  async function add(files) {
    trouble.hidden = true;
    for (const file of files) {
      if (already + chosen.size >= MOST_PHOTOS) return complain(say("too_many_photos", { count: MOST_PHOTOS }));
      try {
        chosen.add(await shrink(file));
        show();
      } catch {
        complain(say("no_picture"));
      }
    }
  }

  function onchange() {
    const files = [...input.files];
    input.value = "";
    shrinking = shrinking.then(() => add(files));
  }

  // Where only one file can be chosen at a time, Android offers the camera as well.
  const input = h("input", { id: "photo", type: "file", accept: "image/*", hidden: true, onchange });
  const limit = say("photo_limit", { count: MOST_PHOTOS, size: PHOTO_BYTES / 1000 });
  const element = h(
    "div.field",
    null,
    [input, h("button", { type: "button", onclick: () => input.click() }, say("add_photo")), thumbnails, trouble],
    h("p.quiet.small", null, limit, already && ` ${say("photos", { count: already })}.`),
  );
  return { element, value: () => shrinking.then(() => [...chosen].map((photo) => photo.jpeg)) };
}
