import { param } from "../../lib/index.ts";

export const businessesInput = { about: "businesses, as the course's TSV or the Open Dataset's JSON Lines" };
export const reviewsInput = { about: "reviews, as the course's TSV, JSON Lines, or a saved yelp/join" };
const friendsInput = { about: "friendships, as the course's CSV of edges or the Open Dataset's users" };

export const SAMPLES = {
  businesses: "data/yelp/businesses.tsv",
  reviews: "data/yelp/reviews.tsv",
  friends: "data/yelp/friends.csv",
};

/** The `inputs` and `sample` of a job that reads just one of those tables. */
export const onBusinesses = { inputs: { businesses: businessesInput }, sample: { businesses: SAMPLES.businesses } };
export const onReviews = { inputs: { reviews: reviewsInput }, sample: { reviews: SAMPLES.reviews } };
export const onFriends = { inputs: { friends: friendsInput }, sample: { friends: SAMPLES.friends } };

export const TABLES = ["businesses", "reviews", "friends"] as const;

export const anyOfTheInputs = {
  businesses: { ...businessesInput, optional: true },
  reviews: { ...reviewsInput, optional: true },
  friends: { ...friendsInput, optional: true },
};

export const tableName = param.choice({ about: "which table the input is", of: TABLES });
